/** Running a machine on the host's standard streams, for `orrery run` and `orrery sh`. */
import { setImmediate, setTimeout } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { Signal } from '../../kernel/abi/signals';
import { runBatch } from '../session/batch';
import { startRecording } from '../session/recorders';
import { type FirstProgram, Session } from '../session/session';
import { HostStreams } from './host-streams';
import { type MachineFlags, machineSettings } from './machine-options';

/** Simulated time stands still this long for input, so that piped input arrives at the same cycle on every run. */
const INPUT_PATIENCE_MS = 500;
const STOPPING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function runHeadless(program: FirstProgram, flags: MachineFlags, grace = 0): Promise<number> {
  const streams = new HostStreams();
  const session = new Session({
    ...(await machineSettings(flags)),
    program,
    terminal: streams,
    console: isatty(0) && isatty(1) ? 'host terminal' : 'stream',
    folder: process.cwd(),
  });
  const finishRecording = startRecording(session.kernel, flags);
  for (const name of STOPPING_SIGNALS) {
    process.once(name, () => {
      finishRecording();
      process.exit(128 + Signal[name]);
    });
  }
  try {
    const status = await drive(session, streams, runBatch(session, { maxCycles: flags.maxCycles, grace }));
    session.powerOff();
    return status;
  } finally {
    streams.flush();
    finishRecording();
  }
}

async function drive(
  session: Session,
  streams: HostStreams,
  batch: ReturnType<typeof runBatch>,
): Promise<number> {
  const { machine } = session.kernel;
  let freshRequest = false;
  streams.onInputWanted = () => {
    freshRequest = true;
    machine.pause();
  };
  for (let state = batch.next(); ; state = batch.next()) {
    streams.flush();
    if (streams.outputClosed) return 128 + Signal.SIGPIPE;
    if (state.done) return state.value;
    if (streams.inputWanted && state.value === 'idle') {
      await streams.passInput(machine.terminal);
    } else if (freshRequest) {
      freshRequest = false;
      await Promise.race([
        streams.passInput(machine.terminal),
        setTimeout(isatty(0) ? 0 : INPUT_PATIENCE_MS),
      ]);
    } else {
      await setImmediate();
    }
  }
}
