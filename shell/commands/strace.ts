/** strace: the kernel writes the trace, in /proc/PID/strace. This attaches to it and copies out the wanted lines. */
import { Errno } from '../../kernel/abi/errno';
import { AccessMode, Open, Wait } from '../../kernel/abi/flags';
import { Signal } from '../../kernel/abi/signals';
import { SYSCALLS, type SyscallSpec } from '../../kernel/abi/syscalls';
import { type Hosted, type ProgramStart, syscall } from '../../kernel/hosted/program';
import { attempt, explain, Failure, SystemError, UsageError } from '../libc/errors';
import { CREATE_OR_TRUNCATE, close, open, pipe, stat } from '../libc/files';
import { LineReader, printError, read, STDERR, write } from '../libc/io';
import type { Arguments } from '../libc/options';
import {
  environmentValue,
  findProgram,
  fork,
  imitate,
  isPid,
  STATUS_SIGNAL_BASE,
  waitForChild,
} from '../libc/processes';
import { setHandler } from '../libc/signals';
import { defineCommand } from './command';

const CLASSES: ReadonlyMap<string, (spec: SyscallSpec) => boolean> = new Map<
  string,
  (spec: SyscallSpec) => boolean
>([
  ['all', () => true],
  ['none', () => false],
  ['process', ({ name }) => /^(clone|execve|exit|waitid)|kill$|sigqueueinfo$/.test(name)],
  ['signal', ({ name }) => /^(rt_|sig)|kill$/.test(name)],
  ['memory', ({ name }) => /^(brk|mmap2|munmap|mprotect|madvise)$/.test(name)],
  ['file', ({ name, parameters }) => name === 'getcwd' || parameters.some(({ kind }) => kind === 'path')],
  [
    'desc',
    ({ name, parameters }) =>
      /^p(ipe|poll|select)/.test(name) ||
      parameters.some((each) => each.name === 'fd' || each.kind === 'dirfd'),
  ],
]);

/** Calls that rv32 does without, and the ones that do their work. */
const STAND_INS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    fork: 'clone',
    vfork: 'clone',
    wait4: 'waitid',
    waitpid: 'waitid',
    open: 'openat',
    pipe: 'pipe2',
    dup2: 'dup3',
    nanosleep: 'clock_nanosleep',
  }),
);

function callsNamed(item: string): string[] {
  const inClass = CLASSES.get(item.replace(/^%/, ''));
  const wanted = STAND_INS.get(item) ?? item;
  const specs = SYSCALLS.filter(
    inClass ?? (({ name }) => [name, name.replace(/(_time64|64|2)$/, '')].includes(wanted)),
  );
  if (specs.length === 0 && !inClass) throw new Failure(`invalid system call '${item}'`);
  return specs.map(({ name }) => name);
}

/** Lines about signals and exits name no call, and always pass. */
function lineFilter(args: Arguments): (line: string) => boolean {
  const expression = (args.value('e') ?? args.value('trace'))?.replace(/^(trace|t)=/, '');
  if (expression === undefined) return () => true;
  if (expression.includes('=')) throw new UsageError(`-e ${expression}: only trace= is supported`);
  const names = new Set(expression.replace(/^!/, '').split(',').flatMap(callsNamed));
  return (line) => {
    const name = /^(?:\[pid +\d+\] )?(?:<\.\.\. )?(\w+)(?:\(| resumed)/.exec(line)?.[1];
    return name === undefined || names.has(name) !== expression.startsWith('!');
  };
}

interface Tracer {
  readonly follows: boolean;
  readonly output: number;
  readonly isWanted: (line: string) => boolean;
}

function* attach({ follows }: Tracer, pid: number): Hosted<number> {
  const fd = yield* attempt(open(`/proc/${pid}/${follows ? 'strace-f' : 'strace'}`, AccessMode.O_RDONLY));
  if (!(fd instanceof SystemError)) return fd;
  throw new Failure(`attach: ${pid}: ${fd.errno === Errno.ENOENT ? 'No such process' : fd.message}`);
}

/** Copies the trace to its end. With `startsAtExec`, what the child did to get ready is left out. */
function* copyTrace({ output, isWanted }: Tracer, fd: number, startsAtExec: boolean): Hosted<void> {
  const reader = new LineReader(fd);
  let hasStarted = !startsAtExec;
  for (let lines = yield* reader.next(); lines.length > 0; lines = yield* reader.next()) {
    const shown = lines.filter((line) => {
      hasStarted ||= line.includes('execve(');
      return hasStarted && isWanted(line);
    });
    yield* write(output, shown.join(''));
  }
}

function* traceProcess(tracer: Tracer, pid: string, { emptyHandler }: ProgramStart): Hosted<number> {
  if (!isPid(pid) || Number(pid) <= 0) throw new Failure(`Invalid process id: '${pid}'`);
  const fd = yield* attach(tracer, Number(pid));
  yield* setHandler(Signal.SIGINT, emptyHandler);
  yield* printError(`strace: Process ${pid} attached\n`);
  const error = yield* attempt(copyTrace(tracer, fd, false));
  if (!error) return 0;
  if (error.errno !== Errno.EINTR) throw error;
  yield* printError(`strace: Process ${pid} detached\n`);
  return STATUS_SIGNAL_BASE + Signal.SIGINT;
}

function* traceCommand(tracer: Tracer, argv: readonly string[], { env }: ProgramStart): Hosted<number> {
  const path = yield* findProgram(argv[0], environmentValue(env, 'PATH'));
  if (path === undefined) throw new Failure(`Can't stat '${argv[0]}': No such file or directory`);
  yield* explain(`Can't stat '${path}'`, stat(path));
  // The child waits at this pipe until we have attached.
  const [gate, opener] = yield* pipe(Open.O_CLOEXEC);
  function* child(program: string): Hosted<number> {
    yield* close(opener);
    if ((yield* read(gate, 1)).length === 0) return 1;
    const error = new SystemError(-(yield syscall('execve', program, argv, env)));
    yield* printError(`strace: exec: ${error.message}\n`);
    return 1;
  }
  const pid = yield* explain('fork', fork(child(path)));
  const fd = yield* attach(tracer, pid);
  yield* write(opener, '\n');
  yield* copyTrace(tracer, fd, true);
  const event = yield* waitForChild(Wait.WEXITED, pid);
  return event ? yield* imitate(event) : 1;
}

export const STRACE = defineCommand({
  name: 'strace',
  summary: 'show the system calls and signals of a program',
  synopsis: 'strace [-f] [-o FILE] [-e trace=CALLS] (-p PID | COMMAND [ARG...])',
  options: {
    '-f, --follow-forks': 'follow children and threads',
    '-o, --output FILE': 'write the trace here, not on standard error',
    '-e EXPRESSION': 'trace=CALLS, or just CALLS',
    '--trace CALLS': 'only these calls, or after ! all but these',
    '-p, --attach PID': 'attach to a running process; Ctrl-C detaches',
  },
  notes: 'CALLS is a list of names and classes: %process, %signal, %file, %desc, %memory.',
  optionsFirst: true,
  *run(args, start) {
    const pid = args.value('p');
    const path = args.value('o');
    if (args.values('p').length + Math.min(args.operands.length, 1) !== 1)
      throw new UsageError('must have PROG [ARGS] or one -p PID');
    const isWanted = lineFilter(args);
    const output =
      path === undefined
        ? STDERR
        : yield* explain(`Can't fopen '${path}'`, open(path, CREATE_OR_TRUNCATE | Open.O_CLOEXEC));
    const tracer = { follows: args.has('f'), output, isWanted };
    return yield* pid === undefined
      ? traceCommand(tracer, args.operands, start)
      : traceProcess(tracer, pid, start);
  },
});
