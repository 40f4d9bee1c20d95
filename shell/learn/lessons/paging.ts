/** Virtual memory: copy-on-write, and a page fault that needs the disk. */
import type { Lesson } from '../lesson';

export const PAGING: Lesson = {
  name: 'paging',
  title: 'Paging: copy-on-write and swap',
  machine: { memory: 32 * 2 ** 20 },
  stops: [
    {
      cues: [{ type: 'cowfork' }, { printed: /took \d+ frames\n/ }],
      show: ['terminal'],
      facts: { filled: { printed: /MiB took (\d+)/, is: [4096, 4110] } },
      say: `Memory is handed out in frames of 4 KiB, each when its page is first touched. \`cowfork\` has written to
        16 MiB, which took {filled} frames, page tables included. Now it will call \`fork\`.`,
    },
    {
      predict: {
        text: 'The child gets a copy of all that memory. How many more frames does `fork` take?',
        fact: 'forked',
        choices: [
          {
            text: 'About 4100 again',
            rightIf: [4000, 4200],
            but: 'Most children exec at once, and would waste it.',
          },
          { text: 'About ten', rightIf: [4, 16] },
          { text: 'None', rightIf: 0, but: 'The child needs page tables of its own.' },
        ],
      },
      cues: [{ printed: /fork took \d+ frames\n/ }],
      show: ['terminal'],
      facts: { forked: { printed: /fork took (\d+)/, is: [4, 16] } },
      say: `Only {forked}. Both page tables point to the same frames, and the kernel has marked them read-only in both.
        Soon the child will write to one.`,
    },
    {
      predict: {
        text: 'The child stores to a page that is now read-only. What happens?',
        fact: 'copies',
        choices: [
          {
            text: 'It is killed by SIGSEGV',
            rightIf: 0,
            but: 'The kernel knows that the area allows writing.',
          },
          { text: 'The kernel copies that one page', rightIf: 1 },
          {
            text: 'The kernel copies all the pages',
            rightIf: [4000, 4200],
            but: 'The rest may never be written.',
          },
        ],
      },
      cues: [{ event: { kind: 'page-fault', in: 'cowfork#2', line: /sw +a0, 0\(t0\)/ } }],
      show: ['cpu'],
      facts: {
        copies: { count: { kind: 'page-fault', outcome: 'copied on write', line: /sw +a0, 0\(t0\)/ }, is: 1 },
      },
      say: `The store faulted, at the address in \`stval\`. The kernel has copied the frame and made the copy writable, and
        the store will run again. This is copy-on-write.`,
    },
    {
      predict: {
        text: '`pageout` has a page sent to the swap area on disk, and then loads from it. `spin` is ready too. Who has the CPU while the page comes back?',
        fact: 'running',
        choices: [
          {
            text: 'pageout, which is in the middle of an instruction',
            rightIf: 'pageout',
            but: 'The instruction will simply run again.',
          },
          { text: 'spin', rightIf: 'spin' },
          {
            text: 'Nobody: the CPU waits for the disk',
            rightIf: 'idle',
            but: 'That would waste thousands of instructions.',
          },
        ],
      },
      cues: [
        { printed: /\$ $/ },
        'clear',
        { run: 'spin &' },
        { type: 'pageout' },
        { event: { kind: 'state', about: 'pageout', to: 'uninterruptible', line: /major fault/ } },
        { ms: 3 },
      ],
      show: ['states'],
      facts: {
        running: { machine: 'running', is: 'spin' },
        state: { task: 'pageout', has: 'state', is: 'uninterruptible' },
      },
      say: `A fault that needs the disk blocks the task like any other I/O. pageout is in state D, though it made no
        system call, and the disk's interrupt will make it ready.`,
    },
    {
      cues: [{ printed: /\$ $/ }],
      show: ['terminal'],
      facts: {
        kept: { printed: /holds (\d+)/, is: 42 },
        slow: { printed: /load took (\d+)/, is: [10000, 500000] },
        fast: { printed: /second (\d+)/, is: [1, 4] },
      },
      say: `The page came back intact, and all that the program could notice is the time: {slow} cycles instead of {fast}.
        So paging works only while such faults are rare. The next lesson is about when they are not.`,
    },
  ],
  tryNext: [
    ['cowfork & sleep 0.5; pmap -X $!', 'which pages are shared'],
    ['debug pageout', 'type break again, continue, and pagewalk page'],
  ],
};
