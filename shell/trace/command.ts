/** `trace`. Like `debug` it is the operator's, so it watches the CPUs themselves. */

import { Wait } from '../../kernel/abi/flags';
import { Signal } from '../../kernel/abi/signals';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import type { Process } from '../../kernel/tasks/process';
import { type Command, defineCommand, reportingFailure } from '../commands/command';
import { becomeCommand } from '../commands/wrappers';
import { Failure, UsageError } from '../libc/errors';
import { printLines } from '../libc/io';
import type { Arguments } from '../libc/options';
import { exitStatus, fork, isPid, STATUS_SIGNAL_BASE, waitForChild } from '../libc/processes';
import { blockSignals, takeSignal, unblockSignals } from '../libc/signals';
import { parseDuration, secondsSinceBoot } from '../libc/time';
import type { RunContext } from '../replay/recording';
import type { Session } from '../session/session';
import { counted } from '../wording';
import { listing } from './listing';
import { MOST_ROWS, type TraceOptions, TraceRecorder } from './recorder';

const DEFAULT_CONTEXT = 3;
/** Without -t. A program that is named gets further, and may take as long as it likes to sleep. */
const DEFAULTS = {
  machine: { switches: 6, seconds: 1 },
  program: { switches: 50, seconds: Infinity },
  instructions: 1_000_000,
};
const FINISHED = Signal.SIGUSR1;
const AWAITED = [FINISHED, Signal.SIGINT, Signal.SIGCHLD];

export function traceCommand(context: RunContext): Command {
  return defineCommand({
    name: 'trace',
    summary: "show the processor's instructions, with the dispatcher between processes",
    synopsis: 'trace [OPTION...] [COMMAND [ARG...]]',
    options: {
      '-n, --switches N': 'stop after N process switches',
      '-t, --time SECONDS': 'stop after this long',
      '-c, --context N': `keep N instructions at each end of a long run (default: ${DEFAULT_CONTEXT})`,
      '-a, --all': 'keep every instruction',
      '-k, --kernel': 'show every step of the kernel too',
      '-p, --pid PID': "show only this process's own trace",
    },
    notes: `Alone, it traces whatever is running: try  spin & spin & trace
With a command, it traces until that ends, and kills it if a limit comes first.
Without -t it stops after ${DEFAULTS.machine.switches} switches or ${DEFAULTS.machine.seconds} s (with a command, ${DEFAULTS.program.switches} switches), or
after a million instructions. Ctrl-C prints the trace so far.`,
    optionsFirst: true,
    *run(args, { env }) {
      const { seconds, ...options } = readOptions(args, context.session);
      const trace = new Trace(context.session, { ...options, observer: yield syscall('getpid') });
      yield* blockSignals(AWAITED);
      return yield* args.operands.length > 0
        ? trace.ofCommand(args.operands, env, seconds)
        : trace.ofMachine(seconds);
    },
  });
}

function readOptions(
  args: Arguments,
  { kernel }: Session,
): Omit<TraceOptions, 'observer'> & { seconds: number } {
  const count = (key: string, least: number): number | undefined => {
    const text = args.value(key);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new UsageError(`-${key} takes a whole number, ${least} or more`);
  };
  const [time, pid] = [args.value('t'), args.value('p')];
  if (time !== undefined && !parseDuration(time))
    throw new UsageError('-t takes a time in seconds, more than 0');
  if (pid !== undefined && args.operands.length > 0) throw new UsageError('give either -p or a command');
  const target = pid !== undefined && isPid(pid) ? kernel.tasks.find(Number(pid)) : undefined;
  if (pid !== undefined && (!target || target.process.isZombie)) throw new Failure(`${pid}: No such process`);
  const defaults = DEFAULTS[args.operands.length > 0 ? 'program' : 'machine'];
  return {
    context: args.has('a') ? Infinity : (count('c', 0) ?? DEFAULT_CONTEXT),
    showsKernel: args.has('k'),
    pid: target?.process.pid,
    mostSwitches: count('n', 1) ?? (time === undefined ? defaults.switches : Infinity),
    mostInstructions: time === undefined ? DEFAULTS.instructions : Infinity,
    seconds: parseDuration(time ?? '') ?? defaults.seconds,
  };
}

/** One use of the command. */
class Trace {
  private readonly recorder: TraceRecorder;
  /** The command's process and its descendants. */
  private readonly family = new Set<Process>();
  /** The process whose end is the trace's. */
  private subject: Process | undefined;
  private hasStarted = false;

  constructor(
    private readonly session: Session,
    private readonly options: TraceOptions,
  ) {
    const { operator, events, tasks, processors } = session.kernel;
    const { observer } = options;
    this.recorder = new TraceRecorder(session, options, () => operator.signal(observer, FINISHED));
    this.subject = options.pid === undefined ? undefined : tasks.find(options.pid)?.process;
    const stopListening = events.subscribe((event) => {
      const { process } = processors.here.current;
      if (event.kind === 'fork' && (event.pid === observer || this.family.has(process))) {
        const child = tasks.find(event.child);
        if (child) this.family.add(child.process);
        this.subject ??= child?.process;
      } else if (event.kind === 'exec' && this.family.has(process)) this.start();
      else if (event.kind === 'exit' && event.last && event.process === options.pid)
        operator.signal(observer, FINISHED);
      else if (event.kind === 'exit' && event.pid === observer) {
        // However the command ends, the CPUs must get their full speed back.
        this.recorder.stop();
        stopListening();
      }
    });
  }

  *ofMachine(seconds: number): Hosted<number> {
    this.start();
    const ending = yield* this.wait(seconds);
    const hint = "No program ran. Try 'spin & spin & trace', or 'trace hello'.";
    const isEmpty = this.recorder.instructions === 0 && this.options.pid === undefined;
    yield* isEmpty ? printLines([hint]) : this.report(ending, []);
    return ending === 'Ctrl-C' ? STATUS_SIGNAL_BASE + Signal.SIGINT : 0;
  }

  *ofCommand(argv: readonly string[], env: readonly string[], seconds: number): Hosted<number> {
    function* become(): Hosted<number> {
      yield* unblockSignals(AWAITED);
      return yield* becomeCommand(argv, env);
    }
    const child = yield* fork(reportingFailure('trace', become()));
    const ending = yield* this.wait(seconds);
    const victims =
      ending === 'the end' ? [] : [...this.family].filter(({ isZombie, ending }) => !isZombie && !ending);
    for (const { pid } of victims) this.session.kernel.operator.signal(pid, Signal.SIGKILL);
    const end = yield* waitForChild(Wait.WEXITED, child);
    if (this.hasStarted)
      yield* this.report(ending, victims.length > 0 ? [`${argv[0]} had not ended, and was killed.`] : []);
    if (ending === 'Ctrl-C') return STATUS_SIGNAL_BASE + Signal.SIGINT;
    return ending === 'the end' && end ? exitStatus(end) : 0;
  }

  private start(): void {
    if (!this.hasStarted) this.recorder.start();
    this.hasStarted = true;
  }

  private *wait(seconds: number): Hosted<Ending> {
    const { recorder } = this;
    const deadline = (yield* secondsSinceBoot()) + seconds;
    for (let left = seconds; ; left = deadline - (yield* secondsSinceBoot())) {
      const signal = left > 0 ? yield* takeSignal(AWAITED, left) : undefined;
      const ending = this.endingAfter(signal) ?? (left > 0 ? undefined : 'time');
      if (!ending) continue;
      recorder.stop();
      return ending;
    }
  }

  /** FINISHED comes at a limit, or when the process of -p begins to exit. */
  private endingAfter(signal: number | undefined): Ending | undefined {
    if (signal === Signal.SIGINT) return 'Ctrl-C';
    if (this.subject?.isZombie) return 'the end';
    return (
      this.recorder.limitReached ??
      (signal === FINISHED && this.options.pid !== undefined ? 'the end' : undefined)
    );
  }

  private report(ending: Ending, notes: readonly string[]): Hosted<void> {
    const { lanes, instructions, switches } = this.recorder;
    const counts = `${counted(instructions, 'instruction')} in user mode, ${counted(switches, 'process switch', 'process switches')}`;
    return printLines([...listing(lanes), `${counts}.`, ...REASONS[ending], ...notes]);
  }
}

const REASONS = {
  'the end': [],
  'Ctrl-C': ['The trace was interrupted.'],
  time: ['The time is up; -t SECONDS traces for longer.'],
  switches: ['That is the limit; -n N traces more switches.'],
  instructions: ['That is the limit; -t SECONDS traces for longer.'],
  rows: [`A trace holds at most ${MOST_ROWS} rows.`],
};

type Ending = keyof typeof REASONS;
