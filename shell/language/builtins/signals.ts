/** Builtins that send and catch signals. */
import { Signal, signalName } from '../../../kernel/abi/signals';
import type { Hosted } from '../../../kernel/hosted/program';
import { attempt, call, Failure, SystemError } from '../../libc/errors';
import { print, printLines } from '../../libc/io';
import { parseKill, requireSignal, translateSignal } from '../../libc/kill';
import { parseArguments } from '../../libc/options';
import { isPid } from '../../libc/processes';
import { NAMED_SIGNALS } from '../../libc/signals';
import { continueJob, reapChildren, signalJob } from '../jobs/control';
import { singleQuote } from '../quoting';
import { EXIT_TRAP, setTrap } from '../signals';
import type { Shell } from '../state';
import { type Builtin, forEachOperand } from './builtin';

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

function* signalTarget(shell: Shell, target: string, signal: number): Hosted<void> {
  if (isPid(target)) return yield* deliver(target, call('kill', Number(target), signal));
  if (!target.startsWith('%')) throw new Failure(`${target}: arguments must be process or job IDs`);
  const job = shell.jobs.find(target);
  const { pid } = job.processes[0];
  yield* deliver(pid, signalJob(job, signal));
  // A stopped job could not act on the request to end.
  const mustRun = [Signal.SIGTERM, Signal.SIGHUP, Signal.SIGCONT].includes(signal);
  if (mustRun && job.state === 'stopped') yield* deliver(pid, continueJob(job));
}

function* kill(shell: Shell, args: readonly string[]): Hosted<number> {
  const { signal, operands } = parseKill(args);
  yield* reapChildren(shell);
  if (signal !== undefined)
    return yield* forEachOperand(shell, 'kill', operands, (target) => signalTarget(shell, target, signal));
  if (operands.length === 0) return yield* listSignals();
  return yield* forEachOperand(shell, 'kill', operands, (text) => printLines([translateSignal(text)]));
}

function trapNumber(text: string): number {
  return text.toUpperCase() === 'EXIT' ? EXIT_TRAP : requireSignal(text);
}

function* trap(shell: Shell, args: readonly string[]): Hosted<number> {
  const parsed = parseArguments(args, { '-l': '', '-p': '' }, true);
  const { operands } = parsed;
  if (parsed.has('l')) return yield* listSignals();
  if (parsed.has('p') || operands.length === 0) {
    const wanted = operands.map(trapNumber);
    const traps = [...shell.traps]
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
