/** Builtins that send and catch signals. */
import { Signal, signalName } from '../../../kernel/abi/signals';
import type { Hosted } from '../../../kernel/hosted/program';
import { attempt, call, Failure, optional, SystemError } from '../../libc/errors';
import { print, printLines } from '../../libc/io';
import { parseKill, requireSignal, translateSignal } from '../../libc/kill';
import { parseArguments } from '../../libc/options';
import { hasSignalToTake, readProcesses } from '../../libc/proc';
import { isPid } from '../../libc/processes';
import { NAMED_SIGNALS } from '../../libc/signals';
import { secondsSinceBoot, sleep } from '../../libc/time';
import { continueJob, reapChildren, signalJob } from '../jobs/control';
import { singleQuote } from '../quoting';
import { EXIT_TRAP, setTrap } from '../signals';
import type { Shell } from '../state';
import { type Builtin, forEachOperand } from './builtin';

const DELIVERY_PATIENCE_SECONDS = 0.25;
const DELIVERY_POLL_SECONDS = 0.001;

function* listSignals(): Hosted<number> {
  const cells = NAMED_SIGNALS.map(
    (signal, index) => `${String(signal).padStart(2)}) ${signalName(signal)}${index % 5 === 4 ? '\n' : '\t'}`,
  );
  yield* print(`${cells.join('')}\n`);
  return 0;
}

function* deliver(pid: number | string, sending: Hosted<unknown>): Hosted<void> {
  const result = yield* attempt(sending);
  if (result instanceof SystemError) throw new Failure(`(${pid}) - ${result.message}`);
}

/** Gives the pids of the shell's own children among those signalled. */
function* signalTarget(shell: Shell, target: string, signal: number): Hosted<number[]> {
  if (isPid(target)) {
    yield* deliver(target, call('kill', Number(target), signal));
    const pid = Math.abs(Number(target));
    return shell.jobs.all.some(({ livePids }) => livePids.includes(pid)) ? [pid] : [];
  }
  if (!target.startsWith('%')) throw new Failure(`${target}: arguments must be process or job IDs`);
  const job = shell.jobs.find(target);
  const { pid } = job.processes[0];
  yield* deliver(pid, signalJob(job, signal));
  // A stopped job could not act on the request to end.
  const mustRun = [Signal.SIGTERM, Signal.SIGHUP, Signal.SIGCONT].includes(signal);
  if (mustRun && job.state === 'stopped') yield* deliver(pid, continueJob(job));
  return job.livePids;
}

/**
 * A process acts on a signal only when it next runs, and on one CPU that is after the shell. So the
 * shell steps aside briefly, and `kill -STOP %1; jobs` shows what it would on a machine with many.
 */
function* awaitDelivery(pids: readonly number[]): Hosted<void> {
  const deadline = (yield* secondsSinceBoot()) + DELIVERY_PATIENCE_SECONDS;
  for (const pid of pids) {
    while ((yield* secondsSinceBoot()) < deadline) {
      const [task] = yield* readProcesses(['status'], [pid]);
      if (task?.state !== 'R' || !hasSignalToTake(task)) break;
      yield* optional(sleep(DELIVERY_POLL_SECONDS));
    }
  }
}

function* kill(shell: Shell, args: readonly string[]): Hosted<number> {
  const { signal, operands } = parseKill(args);
  yield* reapChildren(shell);
  if (signal !== undefined) {
    const signalled: number[] = [];
    const status = yield* forEachOperand(shell, 'kill', operands, function* (target) {
      signalled.push(...(yield* signalTarget(shell, target, signal)));
    });
    if (signal !== 0) yield* awaitDelivery(signalled);
    return status;
  }
  if (operands.length === 0) return yield* listSignals();
  return yield* forEachOperand(shell, 'kill', operands, (text) => printLines([translateSignal(text)]));
}

function trapNumber(text: string): number {
  if (/^(ERR|DEBUG|RETURN)$/i.test(text))
    throw new Failure(`${text} is not supported: trap a signal or EXIT`);
  return text.toUpperCase() === 'EXIT' ? EXIT_TRAP : requireSignal(text);
}

function* trap(shell: Shell, args: readonly string[]): Hosted<number> {
  const parsed = parseArguments(args, { '-l': '', '-p': '' }, true);
  const { operands } = parsed;
  if (parsed.has('l')) return yield* listSignals();
  if (parsed.has('p') || operands.length === 0) {
    const wanted = operands.map(trapNumber);
    const traps = [...(shell.parentTraps ?? shell.traps)]
      .filter(([signal]) => wanted.length === 0 || wanted.includes(signal))
      .sort(([left], [right]) => left - right);
    yield* printLines(
      traps.map(
        ([signal, action]) =>
          `trap -- ${singleQuote(action)} ${signal === EXIT_TRAP ? 'EXIT' : signalName(signal)}`,
      ),
    );
    return 0;
  }
  shell.parentTraps = undefined;
  const [action, ...names] =
    operands.length === 1 || /^\d+$/.test(operands[0]) ? ['-', ...operands] : operands;
  return yield* forEachOperand(shell, 'trap', names, (name) =>
    setTrap(shell, trapNumber(name), action === '-' ? undefined : action),
  );
}

export const SIGNAL_BUILTINS: readonly Builtin[] = [
  {
    name: 'kill',
    summary: 'send a signal to processes, process groups or jobs',
    usage: `kill [-SIGNAL | -s SIGNAL] PID | -PGID | %JOB...
       kill -l [SIGNAL | STATUS]...
  SIGNAL is a name (KILL, SIGSTOP) or a number. The default is TERM, and 0 only checks the target.`,
    run: kill,
  },
  {
    name: 'trap',
    summary: 'run a command when a signal arrives, or at EXIT',
    usage: `trap [-l | -p] [ACTION SIGNAL...]
  An ACTION of '' ignores the signals, and - restores their defaults.`,
    run: trap,
  },
];
