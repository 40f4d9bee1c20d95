/** Running a machine on the host's standard streams, for `orrery run` and `orrery sh`. */

import { setImmediate } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { ExitStatus, runBatch } from '../session/batch';
import { type RecordingOptions, startRecording } from '../session/recorders';
import { type FirstProgram, Session, type SessionOptions } from '../session/session';
import { Debuggable } from './debuggable';
import { finishFilesFirst } from './endings';
import { watchHostMemory } from './host-memory';
import { HostStreams, type Keyboard } from './host-streams';
import { type MachineFlags, machineSettings } from './machine-options';

export type HeadlessSettings = Omit<SessionOptions, 'terminal'> & RecordingOptions;

/** A machine on the host's streams. */
export interface Headless {
  readonly streams: HostStreams;
  readonly session: Session;
  /** Where standard input goes. */
  readonly keyboard: Keyboard;
  run(untilCycle: number): void;
  /** Called between slices of time. True if it did something, after which `session` may be another. */
  attend?(): Promise<boolean>;
  /** Finishes the files of `--events` and `--trace`. */
  close(): void;
}

export async function headlessSettings(
  program: FirstProgram,
  flags: MachineFlags,
): Promise<HeadlessSettings> {
  return {
    ...(await machineSettings(flags)),
    program,
    console: isatty(0) && isatty(1) ? 'host terminal' : 'stream',
    folder: process.cwd(),
    events: flags.events,
    trace: flags.trace,
  };
}

/** Only the shell can start the debugger, so no other program pays for being recorded. */
export async function runHeadless(program: FirstProgram, flags: MachineFlags, grace = 0): Promise<number> {
  const settings = await headlessSettings(program, flags);
  const machine =
    program.path === '/bin/sh' ? new Debuggable(settings, flags.maxCycles) : plainMachine(settings);
  return closing(machine, flags, () => runToEnd(machine, flags.maxCycles, grace));
}

function plainMachine(settings: HeadlessSettings): Headless {
  const streams = new HostStreams();
  const session = new Session({ ...settings, terminal: streams });
  const { machine } = session.kernel;
  streams.onInputWanted = () => machine.pause();
  const close = startRecording(session.kernel, settings);
  return { streams, session, keyboard: machine.terminal, run: (until) => machine.run(until), close };
}

/** However `work` ends, the output is written and the files are finished. */
export async function closing(
  machine: Headless,
  flags: MachineFlags,
  work: () => Promise<number>,
): Promise<number> {
  finishFilesFirst(flags, () => machine.close());
  watchHostMemory(flags);
  try {
    return await work();
  } finally {
    machine.streams.flush();
    machine.close();
  }
}

/** Gives the exit status, and powers the machine off. */
export async function runToEnd(machine: Headless, maxCycles?: number, grace = 0): Promise<number> {
  const status = await drive(machine, () =>
    runBatch(machine.session, { maxCycles, grace, run: (until) => machine.run(until) }),
  );
  machine.session.powerOff();
  return status;
}

async function drive(machine: Headless, start: () => ReturnType<typeof runBatch>): Promise<number> {
  const { streams, keyboard } = machine;
  for (let batch = start(); ; ) {
    const { done, value } = batch.next();
    await streams.flushListening();
    if (streams.outputClosed) return ExitStatus.OUTPUT_CLOSED;
    if (done) return value;
    if (await machine.attend?.()) batch = start();
    else await (streams.offerInput(keyboard, value === 'idle') ?? setImmediate());
  }
}
