/** What the examples that need nothing but Linux must do, whichever Linux runs them. */
import { Signal } from '../../kernel/abi/signals';
import { readBundled } from '../../shell/toolchain';

interface Example {
  readonly name: string;
  readonly input?: string;
  readonly stdout: RegExp;
  readonly status: number;
}

export function exampleSource(name: string): { path: string; content: string } {
  const { path, content } = readBundled(`programs/examples/${name}.s`);
  return { path, content: String(content) };
}

function killed(name: string, signal: number, stdout = /^$/): Example {
  return { name, stdout, status: 128 + signal };
}

export const PORTABLE_EXAMPLES: readonly Example[] = [
  { name: 'hello', stdout: /^Hello, world!\n$/, status: 0 },
  { name: 'greet', input: 'Ada\n', stdout: /^What is your name\? Hello, Ada!\n$/, status: 0 },
  { name: 'greet', input: '', stdout: /^What is your name\? \n$/, status: 1 },
  { name: 'forkwait', stdout: /^my child exited with 42\n$/, status: 0 },
  { name: 'forktree', stdout: /^(I am \d+, child of \d+\n){8}$/, status: 0 },
  { name: 'zombie', stdout: /^child \d+ is a zombie .*\nreaped it: exit status 7\n$/, status: 0 },
  { name: 'orphan', stdout: /^my parent is (\d+)\nmy parent has gone; now it is (?!\1\n)\d+\n$/, status: 0 },
  { name: 'dependent', stdout: /^child: I will not outlive my parent\nparent: exiting\n$/, status: 0 },
  { name: 'killchild', stdout: /^my child was killed by signal 15\n$/, status: 0 },
  { name: 'eintr', stdout: /^without .* returned -4 .*\nwith .* returned 1\n$/, status: 0 },
  { name: 'racefix', stdout: /^counted 200000 of 200000\n$/, status: 0 },
  { name: 'prodcons', stdout: /^(produced \d+\n| +consumed \d+\n){20}sum 55\n$/, status: 0 },
  {
    name: 'uthreads',
    stdout:
      /^thread A, turn 1, in kernel thread (\d+)\n(thread [BC], turn 1, .* \1\n){2}(thread [ABC], turn 2, .* \1\n){3}$/,
    status: 0,
  },
  { name: 'blocking', stdout: /^reader: waiting.*\nreader: got it\n(ticker: \d\n){3}$/, status: 0 },
  { name: 'jacketed', stdout: /^reader: waiting.*\n(ticker: \d\n){3}reader: got it\n$/, status: 0 },
  {
    name: 'manytomany',
    stdout: /^([A-D] (runs in|blocks) kernel thread \d+\n){8}A wakes in .*\n$/,
    status: 0,
  },
  { name: 'speedup', stdout: /^4 user-level .* ms\n4 kernel .* ms\n4 on 2 .* ms\n$/, status: 0 },
  { name: 'threadcost', stdout: /^in cycles .*\n([a-z -]+ \d+ +\d+\n){3}$/, status: 0 },
  killed('segfault', Signal.SIGSEGV),
  killed('writecode', Signal.SIGSEGV),
  killed('recurse', Signal.SIGSEGV),
  killed('illegal', Signal.SIGILL),
  killed('privileged', Signal.SIGILL),
  killed('misaligned', Signal.SIGBUS),
  killed('breakpoint', Signal.SIGTRAP),
  killed('brokenpipe', Signal.SIGPIPE),
  killed('cpulimit', Signal.SIGXCPU),
  killed('impatient', Signal.SIGALRM, /^waiting at most 2 seconds\n$/),
];
