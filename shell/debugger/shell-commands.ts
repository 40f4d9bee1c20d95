/** `debug`, `why` and `trace`, as programs of the machine's shell. They are the operator's, so they see the kernel itself. */
import { Wait } from '../../kernel/abi/flags';
import { TtyFile } from '../../kernel/drivers/tty-file';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { decodeText } from '../../kernel/text';
import { type Command, defineCommand, forEachOperand, reportingFailure } from '../commands/command';
import { becomeCommand } from '../commands/wrappers';
import { Failure, UsageError } from '../libc/errors';
import { isTerminal } from '../libc/files';
import { print, printError, printLines, readAll, STDIN, STDOUT } from '../libc/io';
import { exitStatus, findProgram, fork, isPid, waitForChild } from '../libc/processes';
import { blockSignals, takeSignal, unblockSignals } from '../libc/signals';
import { Camera } from '../replay/capture';
import type { RunContext } from '../replay/recording';
import { traceCommand } from '../trace/command';
import { type DebugRequest, mailboxesOf, OUTCOME_SIGNAL } from './request';
import type { Target } from './target';
import { explainState } from './words/why';

/**
 * `onRequest` is called from inside the machine, which then pauses. It is never called in a replay.
 * Without `hasScreen`, `debug` needs its commands from `-c` or from its standard input.
 */
export function debuggerCommands(
  context: RunContext,
  onRequest: (request: DebugRequest) => void,
  hasScreen = true,
): Command[] {
  return [debugCommand(context, onRequest, hasScreen), whyCommand(context), traceCommand(context)];
}

function whyCommand(context: RunContext): Command {
  function* explain(operand: string): Hosted<void> {
    const { session, journal } = context;
    const situation = { ...new Camera(session, journal).take(), cycle: session.kernel.processors.now };
    const lines = explainState(situation, parsePid(operand));
    if (!lines) throw new Failure(`${operand}: No such process`);
    yield* printLines(lines);
  }
  return defineCommand({
    name: 'why',
    summary: 'say why a process is in its state, since when, and what would change that',
    synopsis: 'why PID|%JOB...',
    options: {},
    run: ({ operands }) => {
      if (operands.length === 0) throw new UsageError("name a process, as in 'why 1' or 'why %1'");
      return forEachOperand('why', operands, explain);
    },
  });
}

function parsePid(text: string): number {
  if (!isPid(text)) throw new Failure(`${text}: give a process id or a %job; 'ps -e' lists them`);
  return Number(text);
}

/** Moves each `-c COMMANDS` that follows the program to the front. After `--` every word is the program's. */
function hoistScripts(words: readonly string[]): string[] {
  const [scripts, others]: string[][] = [[], []];
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined && word !== '--'; word = rest.shift()) {
    if (word !== '-c') others.push(word);
    else if (rest.length === 0) throw new UsageError("option requires an argument -- 'c'");
    else scripts.push(word, ...rest.splice(0, 1));
  }
  return [...scripts, ...others, ...rest];
}

function debugCommand(
  context: RunContext,
  onRequest: (request: DebugRequest) => void,
  hasScreen: boolean,
): Command {
  return defineCommand({
    name: 'debug',
    summary: 'step through a program and the kernel, forwards and backwards',
    synopsis: "debug PROGRAM [ARG...] [-c 'COMMAND; ...']  or  debug -p PID",
    options: {
      '-c COMMANDS': 'run these and print what they say, instead of opening the debugger',
      '-p PID': 'attach to a process that is running',
    },
    notes: "Inside the debugger, 'help' lists its commands. Words after -- all go to the program.",
    optionsFirst: true,
    normalize: hoistScripts,
    *run(args, { env }) {
      const attached = args.value('p');
      if ((attached === undefined) === (args.operands.length === 0))
        throw new UsageError("name either a program or a process, as in 'debug hello' or 'debug -p 5'");
      const script = args.has('c') ? args.values('c').join('\n') : yield* scriptFromInput(hasScreen);
      const call = new Call(context, onRequest, yield syscall('getpid'), script);
      yield* blockSignals([OUTCOME_SIGNAL]);
      return yield* attached === undefined
        ? call.launch(args.operands, env)
        : call.attach(parsePid(attached));
    },
  });
}

function* scriptFromInput(hasScreen: boolean): Hosted<string | undefined> {
  if (!(yield* isTerminal(STDIN))) return decodeText(yield* readAll(STDIN));
  if (hasScreen) return undefined;
  throw new UsageError("there is no screen here: give commands with -c, or run 'orrery' at a terminal");
}

/** One use of `debug`. The machine runs under the debugger, so the command just waits to be told the outcome. */
class Call {
  /** Set once the debugger has been asked for. */
  private number: number | undefined;

  constructor(
    private readonly context: RunContext,
    private readonly onRequest: (request: DebugRequest) => void,
    private readonly pid: number,
    private readonly script: string | undefined,
  ) {}

  *attach(tid: number): Hosted<number> {
    if (!this.context.session.kernel.tasks.find(tid)) throw new Failure(`${tid}: No such process`);
    this.ask({ kind: 'attach', pid: tid });
    return yield* this.outcome(0);
  }

  *launch([name, ...args]: readonly string[], env: readonly string[]): Hosted<number> {
    // As with `orrery debug`, a file in this folder needs no `./`.
    const isHere = !(yield* findProgram(name)) && (yield* findProgram(name, '.')) !== undefined;
    const path = isHere ? `./${name}` : name;
    const child = yield* fork(reportingFailure('debug', this.becomeProgram([path, ...args], env)));
    const end = yield* waitForChild(Wait.WEXITED, child);
    return yield* this.outcome(end ? exitStatus(end) : 1);
  }

  private *becomeProgram(argv: readonly string[], env: readonly string[]): Hosted<number> {
    yield* unblockSignals([OUTCOME_SIGNAL]);
    const pid = yield syscall('getpid');
    const stopListening = this.context.session.kernel.events.subscribe((event) => {
      if (event.pid !== pid || (event.kind !== 'exec' && event.kind !== 'exit')) return;
      stopListening();
      if (event.kind === 'exec') this.ask({ kind: 'launch', pid });
    });
    return yield* becomeCommand(argv, env);
  }

  private ask(target: Target): void {
    const { session, replaying } = this.context;
    const mailboxes = mailboxesOf(session);
    const number = mailboxes.asked++;
    const early = mailboxes.answers[number];
    this.number = number;
    if (early && early.script === this.script && target.kind === 'attach') return;
    if (early) mailboxes.answers = mailboxes.answers.with(number, undefined);
    mailboxes.waiting.set(number, this.pid);
    if (replaying) return;
    const output = session.kernel.tasks.find(this.pid)?.descriptorTable?.find(STDOUT)?.file;
    this.onRequest({
      target,
      script: this.script,
      caller: { number, isRedirected: !(output instanceof TtyFile) },
    });
    session.kernel.machine.pause();
  }

  /** `otherwise` is the status if the debugger was never opened. */
  private *outcome(otherwise: number): Hosted<number> {
    const { number } = this;
    if (number === undefined) return otherwise;
    const mailboxes = mailboxesOf(this.context.session);
    let answer = mailboxes.answers[number];
    for (; !answer; answer = mailboxes.answers[number]) yield* takeSignal([OUTCOME_SIGNAL]);

    const { output, errors, status } = answer.outcome;
    if (output) yield* print(output);
    if (errors) yield* printError(errors);
    return status;
  }
}
