/** User-level threads, kernel threads and M:N, on two CPUs. */
import type { Lesson } from '../lesson';

export const THREADS: Lesson = {
  name: 'threads',
  title: 'User-level and kernel-level threads',
  machine: { cpus: 2 },
  stops: [
    {
      cues: [{ run: 'uthreads' }],
      show: ['terminal'],
      facts: {
        pid: { task: 'uthreads', has: 'pid', is: 5 },
        turns: { lines: /kernel thread 5$/, is: 6 },
        clones: { count: { kind: 'fork', in: 'uthreads' }, is: 0 },
      },
      say: `These three threads are the work of a library in user mode, with its own control blocks and run queue.
        The kernel has made no task for them. It sees only pid {pid}.`,
    },
    {
      predict: {
        text: 'In `blocking`, one such thread reads a pipe that stays empty for half a second. Another is ready to tick three times. How many ticks come before the data?',
        fact: 'early',
        choices: [
          {
            text: 'All three: it is ready, and a CPU is free',
            rightIf: 3,
            but: 'The kernel does not know that it exists.',
          },
          { text: 'None', rightIf: 0 },
        ],
      },
      cues: [{ ms: 200 }, 'clear', { type: 'blocking' }, { printed: /got it\n/ }],
      show: [{ timeline: { msPerCell: 12 } }, 'terminal'],
      facts: { early: { lines: /^ticker/, is: 0 } },
      say: `\`read\` blocked the only task there is (\`·\`), and the library's scheduler with it. Both CPUs stood idle.
        The second \`blocking\` is the child process that writes to the pipe.`,
    },
    {
      cues: [{ printed: /\$ $/ }, 'clear', { run: 'jacketed' }],
      show: ['terminal'],
      facts: { last: { printed: /ticker: 3\nreader: (got it)/, is: 'got it' } },
      say: `The repair is a jacket: a routine around \`read\` that first asks the kernel whether the call would block.
        If so, it runs another thread, and tries again later.`,
    },
    {
      predict: {
        text: 'This machine has two CPUs. Four user-level threads each compute for 50 ms. How long do they take?',
        fact: 'user',
        choices: [
          { text: '50 ms', rightIf: [45, 60], but: 'That would take four CPUs.' },
          { text: '100 ms', rightIf: [95, 110], but: 'The kernel gives CPUs only to tasks.' },
          { text: '200 ms', rightIf: [195, 215] },
        ],
      },
      cues: ['clear', { run: 'speedup' }],
      show: [{ timeline: { msPerCell: 10 } }, 'terminal'],
      facts: {
        user: { printed: /user-level threads +(\d+)/, is: [195, 215] },
        kernel: { printed: /kernel threads +(\d+)/, is: [95, 110] },
        mixed: { printed: /M:N\) +(\d+)/, is: [95, 110] },
      },
      say: `One CPU was idle for the first half. Kernel threads then used both, and took {kernel} ms. So did M:N, in
        {mixed} ms: there the library runs its threads on two kernel threads.`,
    },
    {
      predict: {
        text: 'So why use user-level threads? Guess how many of them can be created for the cost of one kernel thread.',
        fact: 'kernel',
        choices: [
          { text: 'About one', rightIf: [0, 400], but: 'They need no system call.' },
          { text: 'About five', rightIf: [800, 2000] },
          { text: 'Hundreds', rightIf: [20000, Infinity], but: 'They need a stack and a record too.' },
        ],
      },
      cues: ['clear', { run: 'threadcost' }],
      show: ['terminal'],
      facts: {
        user: { printed: /user-level thread +(\d+)/, is: [150, 300] },
        kernel: { printed: /^kernel thread +(\d+)/, is: [800, 2000] },
      },
      say: `{user} cycles against {kernel}. They switch faster too, since they never change mode. A process costs the most,
        because it needs an address space as well.`,
    },
  ],
  tryNext: [
    ['manytomany', 'M:N, with a thread that blocks its carrier'],
    ['portcall', "a thread that moves into another process's memory"],
  ],
};
