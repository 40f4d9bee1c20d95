/** A lost update, caught in the act, and the mutex that prevents it. */
import type { Lesson } from '../lesson';

export const RACE: Lesson = {
  name: 'race',
  title: 'A race, and a lock',
  stops: [
    {
      cues: [{ type: 'race' }, { line: /lw +t2/, in: 'race#2' }],
      show: ['cpu'],
      facts: { thread: { value: '$tid != $pid', is: 1 } },
      say: `The threads of a process share its memory. In \`race\`, two of them each add 1 to the same counter,
        100000 times. Adding takes three instructions: load into \`t2\`, add, store. The machine has one CPU.`,
    },
    {
      predict: {
        text: 'With one CPU, can the other thread run between this load and its store?',
        fact: 'caught',
        choices: [
          {
            text: 'No: that takes two CPUs',
            rightIf: 0,
            but: 'An interrupt can come between any two instructions.',
          },
          { text: 'Yes', rightIf: 1 },
        ],
      },
      cues: [{ event: { kind: 'step', path: 'process_switch', index: 1, line: /addi +t2|sw +t2/ } }],
      show: ['cpu'],
      facts: {
        caught: {
          count: { kind: 'step', path: 'process_switch', index: 1, line: /addi +t2|sw +t2/ },
          is: 1,
        },
        victim: { value: '$tid' },
        stale: { value: '$t2' },
      },
      say: `Here it is. Thread {victim} has loaded the counter, and its turn has ended before the store. The switch will
        keep its \`t2\`, which is {stale}, safe in its control block.`,
    },
    {
      cues: [{ event: { kind: 'sret', in: 'same' } }],
      show: ['cpu'],
      facts: {
        counter: { value: 'counter' },
        lost: { value: 'counter - $t2', is: [1000, 100000] },
      },
      say: `The thread is back. Meanwhile the other has brought the counter up to {counter}. But this one knows only its
        own \`t2\`, and is about to store that. Some {lost} additions will vanish.`,
    },
    {
      predict: {
        text: '`racefix` holds a mutex from the load to the store. Can its threads still be switched while they hold it?',
        fact: 'sleeps',
        choices: [
          { text: 'Yes, but then the other one must wait', rightIf: [1, Infinity] },
          {
            text: 'No, a mutex keeps the clock out',
            rightIf: 0,
            but: 'Only the kernel can mask interrupts.',
          },
        ],
      },
      cues: [{ printed: /\$ $/ }, { run: 'racefix' }],
      show: ['terminal'],
      facts: {
        sleeps: { count: { kind: 'state', why: /waits for the lock/ }, is: [1, Infinity] },
        racy: { printed: /race\ncounted (\d+)/, is: [0, 199999] },
        fixed: { printed: /racefix\ncounted (\d+)/, is: 200000 },
      },
      say: `A thread found the mutex held and went to sleep {sleeps} times. All the other times, locking was a few
        instructions in user mode. The count is {fixed}, where the race reached only {racy}.`,
    },
  ],
  tryNext: [
    ['prodcons', 'a bounded buffer with semaphores'],
    ['deadlock', 'what two locks can do; Ctrl-C ends it'],
  ],
};
