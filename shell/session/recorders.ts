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

/** Returns the function that finishes the files. They are valid only after it. */
export function startRecording(kernel: Kernel, { events, trace }: RecordingOptions): () => void {
  const finishers = [
    events && recordEvents(kernel, new TextFile(events)),
    trace && recordTrace(kernel, new TextFile(trace)),
  ];
  return () => {
    for (const finish of finishers.splice(0)) if (finish) finish();
  };
}

function recordEvents({ events }: Kernel, file: TextFile): () => void {
  const stop = events.subscribe((event) => {
    const { cycle, cpu, pid, ...rest } = event;
    file.write(`${JSON.stringify({ cycle, cpu, pid, ...rest })}\n`);
  });
  return () => {
    stop();
    file.close();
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
function recordTrace({ events, processors, machine, tasks }: Kernel, file: TextFile): () => void {
  const microseconds = (cycles: number): number => (cycles * 1e6) / CYCLES_PER_SECOND;
  const write = (tid: number, entry: object): void =>
    file.write(`,\n${JSON.stringify({ pid: 0, tid, ...entry })}`);
  const tracks = processors.all.map(() => ({ task: '', since: 0, why: '', trap: '', trapSince: 0 }));
  const slice = (cpu: number, name: string, from: number, to: number, args?: object): void => {
    if (name) write(cpu, { ph: 'X', name, ts: microseconds(from), dur: microseconds(to - from), args });
  };
  const label = (tid: number): string => (tid === 0 ? '' : `${tasks.find(tid)?.name} ${tid}`);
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
  for (const { id } of processors.all)
    write(id, { ph: 'M', name: 'thread_name', args: { name: `CPU ${id}` } });
  const stop = events.subscribe((event) => {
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
  });
  return () => {
    stop();
    for (const { id, cpu } of processors.all) endTurn(id, cpu.halted ? machine.now : cpu.cycle);
    file.write('\n]}\n');
    file.close();
  };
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
