/** Medium- and long-term scheduling: the seven states, thrashing, and admission. */
import type { Lesson } from '../lesson';

export const SUSPEND: Lesson = {
  name: 'suspend',
  title: 'Suspension, thrashing and admission',
  machine: { memory: 4 * 2 ** 20 },
  stops: [
    {
      cues: [{ run: 'sleep 1 &' }, { run: 'suspend %1' }, { ms: 100 }],
      show: ['seven states'],
      facts: { state: { task: 'sleep', has: 'textbook state', is: 'Blocked/Suspended' } },
      say: `We have started \`sleep 1\` and suspended it: its pages go to disk, and it may not run until it is resumed. It
        is also still waiting for its second to pass. So it is {state}, one of two states that swapping adds to the five.`,
    },
    {
      predict: {
        text: 'The second passes. Which state is it in now?',
        fact: 'state',
        choices: [
          { text: 'Ready', rightIf: 'Ready', but: 'The event does not bring it back into memory.' },
          { text: 'Ready/Suspended', rightIf: 'Ready/Suspended' },
          {
            text: 'Still Blocked/Suspended',
            rightIf: 'Blocked/Suspended',
            but: 'Events come whether it is in memory or not.',
          },
        ],
      },
      cues: [{ ms: 1000 }],
      show: ['seven states'],
      facts: { state: { task: 'sleep', has: 'textbook state', is: 'Ready/Suspended' } },
      say: `Waiting and being suspended are independent. The swapper, a kernel thread, also suspends processes by itself.
        To see why, we turn that off, and run \`thrash\`: six busy processes that need 12 MiB, on a machine with 4.`,
    },
    {
      predict: {
        text: 'All six only compute, and never make a system call. How busy is the CPU?',
        fact: 'busy',
        choices: [
          { text: 'Fully busy', rightIf: [80, 100], but: 'A page fault blocks a process too.' },
          { text: 'Idle most of the time', rightIf: [0, 25] },
        ],
      },
      cues: [
        { run: 'kill -9 %1' },
        { run: 'sudo sysctl vm.load_control=0' },
        { run: 'thrash 6 2048 99 &' },
        { ms: 4000 },
      ],
      show: [{ timeline: { msPerCell: 10 } }],
      facts: { busy: { machine: 'busy', is: [0, 25] } },
      say: `Over the last second it was {busy}% busy. Each process takes frames that another is about to need, so all of them
        wait for the disk (\`·\`). This is thrashing.`,
    },
    {
      predict: {
        text: 'Now we let the swapper suspend whole processes. With fewer of them allowed to run, what happens to the CPU?',
        fact: 'busy',
        choices: [
          { text: 'It has even less to do', rightIf: [0, 10], but: 'Those that are left now fit in memory.' },
          { text: 'It gets much more done', rightIf: [70, 100] },
        ],
      },
      cues: [{ run: 'sudo sysctl vm.load_control=1' }, { ms: 2500 }],
      show: ['seven states'],
      facts: {
        busy: { machine: 'busy', is: [70, 100] },
        suspensions: { count: { kind: 'suspend' }, is: [4, 20] },
      },
      say: `It is {busy}% busy. The swapper has lowered the degree of multiprogramming until the rest fit, and will let the
        suspended ones take turns. This is medium-term scheduling.`,
    },
    {
      cues: [
        { run: 'pkill -9 thrash' },
        { ms: 200 },
        { run: 'batch -l 1' },
        { run: 'batch spin; batch spin; batch spin' },
        { ms: 50 },
      ],
      show: ['seven states'],
      facts: { admitted: { count: { kind: 'admit' }, is: 1 } },
      say: `The long-term scheduler acts sooner still, by not letting jobs in. We have set a limit of one, as in MS-DOS, and
        submitted three with \`batch\`. One was admitted, and the others wait in New until it ends.`,
    },
  ],
  tryNext: [
    ['spin & suspend $!; ps --model 7', 'suspend a job of your own; resume undoes it'],
    ['thrash & vmstat 1 5', 'after starting Orrery with --memory 4M'],
  ],
};
