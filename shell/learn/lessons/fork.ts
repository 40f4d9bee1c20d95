/** Making processes: what fork returns, and how they multiply. */
import type { Lesson } from '../lesson';

export const FORK: Lesson = {
  name: 'fork',
  title: 'Fork: one call, two returns',
  stops: [
    {
      cues: [
        { type: 'forkwait' },
        { event: { kind: 'step', path: 'copy_process', index: 5, in: 'forkwait' } },
      ],
      show: ['cpu'],
      facts: { parent: { task: 'forkwait', has: 'pid' } },
      say: `\`forkwait\`, pid {parent}, has called \`fork\`, which on Linux is the system call \`clone\`. The kernel
        is in the middle of \`copy_process\`. The child is a copy of its parent, even of the registers and pc,
        so it will begin by returning from a call that it never made.`,
    },
    {
      predict: {
        text: 'Both go on at the same instruction. What does the child find in `a0`?',
        fact: 'result',
        choices: [
          { text: 'Its own pid', rightIf: 6, but: 'That is what the parent gets.' },
          { text: "Its parent's pid", rightIf: 5, but: 'For that there is getppid.' },
          { text: '0', rightIf: 0 },
        ],
      },
      cues: [{ line: /beqz +a0, child/, in: 'forkwait#2' }],
      show: ['cpu'],
      facts: {
        result: { value: '$a0', is: 0 },
        child: { value: '$pid', is: 6 },
        waiting: { task: 'forkwait', has: 'state', is: 'interruptible' },
      },
      say: `This is pid {child}. \`a0\` is all that tells it from its parent, which got {child} there, and is by
        now asleep in \`wait\`. So \`beqz\` sends the two their separate ways.`,
    },
    {
      cues: [{ printed: /\$ $/ }],
      show: ['terminal', { source: 'forktree', from: /^main:/ }],
      facts: { status: { printed: /exited with (\d+)/, is: 42 } },
      say: `The child exited with {status}, and \`wait\` handed that to the parent. Now look at \`forktree\`. It goes
        round this loop three times, and never tests what \`fork\` returns.`,
    },
    {
      predict: {
        text: 'How many processes come out of the loop?',
        fact: 'processes',
        choices: [
          { text: '3', rightIf: 3, but: 'The children run the rest of the loop too.' },
          { text: '4', rightIf: 4, but: 'The children run the rest of the loop too.' },
          { text: '8', rightIf: 8 },
          { text: 'It never stops', rightIf: [20, Infinity], but: 'A child inherits the count in s0.' },
        ],
      },
      cues: [{ run: 'forktree &' }, { ms: 100 }],
      show: ['tree'],
      facts: { processes: { lines: /I am \d+/, is: 8 } },
      say: `Each child goes on with its own copy of \`s0\`, so every turn of the loop doubles them. Every process
        but the first came about like this, and init is the ancestor of all the programs.`,
    },
  ],
  tryNext: [
    ['strace -f forkexec', 'fork, then exec: how a shell runs a command'],
    ['debug forkwait', 'type catch step copy_process, continue, and step'],
  ],
};
