/** `--events` and `--trace`: the event stream, written to files as the machine runs. */
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import type { KernelEvent } from '../../kernel/events';
import type { Kernel } from '../../kernel/kernel';
import { StartError } from './first-program';

export interface RecordingOptions {
  readonly events?: string;
  readonly trace?: string;
}

interface Recorder {
  record(event: KernelEvent, kernel: Kernel): void;
  /** Is given the kernel of the last event. */
  finish(kernel: Kernel | undefined): void;
}

/** One pair of files, which may outlast a machine that is rewound. */
export class Recorders {
  private readonly open: Recorder[] = [];
  private latest: Kernel | undefined;

  constructor({ events, trace }: RecordingOptions) {
    if (events) this.open.push(eventRecorder(new TextFile(events)));
    if (trace) this.open.push(traceRecorder(new TextFile(trace)));
  }

  /** `isNew` leaves out the events that a replay repeats. */
  follow(kernel: Kernel, isNew: () => boolean): void {
    if (this.open.length === 0) return;
    kernel.events.subscribe((event) => {
      if (!isNew()) return;
      this.latest = kernel;
      for (const recorder of this.open) recorder.record(event, kernel);
    });
  }

  /** The files are valid only after this. */
  finish(): void {
    for (const recorder of this.open.splice(0)) recorder.finish(this.latest);
  }
}

/** Records one machine. Returns the function that finishes the files. */
export function startRecording(kernel: Kernel, options: RecordingOptions): () => void {
  const recorders = new Recorders(options);
  recorders.follow(kernel, () => true);
  return () => recorders.finish();
}

function eventRecorder(file: TextFile): Recorder {
  return {
    record: ({ cycle, cpu, pid, ...rest }) => file.write(`${JSON.stringify({ cycle, cpu, pid, ...rest })}\n`),
    finish: () => file.close(),
  };
}

const MARKED_KINDS: readonly KernelEvent['kind'][] = [
  'fork',
  'exec',
  'exit',
  'signal',
  'migrate',
  'priority',
];

/** Chrome's trace format: a track for each CPU, with a slice for each turn and the traps nested inside it. */
function traceRecorder(file: TextFile): Recorder {
  const microseconds = (cycles: number): number => (cycles * 1e6) / CYCLES_PER_SECOND;
  const write = (tid: number, entry: object): void =>
    file.write(`,\n${JSON.stringify({ pid: 0, tid, ...entry })}`);
  const tracks: { task: string; since: number; why: string; trap: string; trapSince: number }[] = [];
  const slice = (cpu: number, name: string, from: number, to: number, args?: object): void => {
    // After a rewind, a slice can end before it began.
    if (name && to >= from)
      write(cpu, { ph: 'X', name, ts: microseconds(from), dur: microseconds(to - from), args });
  };
  const endTrap = (cpu: number, cycle: number): void => {
    slice(cpu, tracks[cpu].trap, tracks[cpu].trapSince, cycle);
    Object.assign(tracks[cpu], { trap: '', trapSince: cycle });
  };
  const endTurn = (cpu: number, cycle: number): void => {
    endTrap(cpu, cycle);
    slice(cpu, tracks[cpu].task, tracks[cpu].since, cycle, { why: tracks[cpu].why });
  };

  file.write(
    `{"traceEvents":[\n${JSON.stringify({ ph: 'M', pid: 0, name: 'process_name', args: { name: 'Orrery' } })}`,
  );
  const record = (event: KernelEvent, { processors, tasks }: Kernel): void => {
    for (let id = tracks.length; id < processors.all.length; id++) {
      tracks.push({ task: '', since: 0, why: '', trap: '', trapSince: 0 });
      write(id, { ph: 'M', name: 'thread_name', args: { name: `CPU ${id}` } });
    }
    const label = (tid: number): string => (tid === 0 ? '' : `${tasks.find(tid)?.name} ${tid}`);
    const { cpu, cycle } = event;
    const track = tracks[cpu];
    if (event.kind === 'trap' && !track.trap) Object.assign(track, { trap: event.cause, trapSince: cycle });
    else if (event.kind === 'syscall') track.trap = event.name;
    else if (event.kind === 'sret' && (event.to === 'user' || event.pid === 0)) endTrap(cpu, cycle);
    else if (event.kind === 'exec') track.task = label(event.pid);
    else if (event.kind === 'switch') {
      endTurn(cpu, cycle);
      Object.assign(track, { task: label(event.to), since: cycle, why: event.why, trap: 'kernel' });
    }
    if (MARKED_KINDS.includes(event.kind))
      write(cpu, { ph: 'i', s: 't', name: event.kind, ts: microseconds(cycle), args: event });
  };
  const finish = (kernel: Kernel | undefined): void => {
    if (kernel)
      for (const cpu of kernel.machine.cpus) endTurn(cpu.id, cpu.halted ? kernel.machine.now : cpu.cycle);
    file.write('\n]}\n');
    file.close();
  };
  return { record, finish };
}

class TextFile {
  private readonly descriptor: number;
  private pending = '';

  constructor(private readonly path: string) {
    this.descriptor = this.explained(() => openSync(path, 'w'));
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length > 65536) this.flush();
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  private flush(): void {
    const text = this.pending;
    this.pending = '';
    this.explained(() => writeFileSync(this.descriptor, text));
  }

  private explained<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      const cause = /^\w+: ([^,]+)/.exec((error as Error).message)?.[1] ?? String(error);
      throw new StartError(`orrery: cannot write ${this.path}: ${cause}`);
    }
  }
}
