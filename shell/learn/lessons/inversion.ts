/** Priority inversion, and its repair by inheritance and by a ceiling. */
import type { Lesson } from '../lesson';

const delayOf = (protocol: string, computes: number): RegExp =>
  new RegExp(`^${protocol} +${computes} ms +([\\d.]+) ms`);

export const INVERSION: Lesson = {
  name: 'inversion',
  title: 'Priority inversion',
  stops: [
    {
      cues: [
        { type: 'sudo inversion' },
        { event: { kind: 'state', about: 'inversion', why: /waits for the lock/ } },
        { ms: 2 },
      ],
      show: [{ timeline: { msPerCell: 0.25 } }],
      facts: {
        high: { task: 'inversion', has: 'pid' },
        highState: { task: 'inversion', has: 'state', is: 'interruptible' },
        lowState: { task: 'low', has: 'state', is: 'running' },
      },
      say: `Three real-time threads share a CPU, and the most urgent one that is ready always runs. \`low\` holds a
        mutex. High, the first thread (pid {high}), has just woken, asked for it and blocked, with 15 ms of low's work still to go. \`medium\`
        is about to wake and compute for 50 ms. It never touches the mutex.`,
    },
    {
      predict: {
        text: 'How long does high wait for the mutex?',
        fact: 'delay',
        choices: [
          {
            text: 'About 15 ms, until low has done',
            rightIf: [14, 17],
            but: 'Low must get the CPU to finish.',
          },
          { text: 'About 50 ms', rightIf: [48, 53], but: "Low's own work is still to do after that." },
          { text: 'About 65 ms', rightIf: [63, 68] },
        ],
      },
      cues: [{ printed: /none +50 ms .*\n/ }],
      show: [{ timeline: { msPerCell: 1.5 } }, 'terminal'],
      facts: { delay: { printed: delayOf('none', 50), is: [63, 68] } },
      say: `Medium preempted low, which stayed ready (\`─\`) with the mutex in its hand. So high waited for a less
        urgent thread with which it shares nothing. This inversion has no bound: it lasts as long as medium likes.`,
    },
    {
      predict: {
        text: 'Now a mutex with priority inheritance. Low has priority 10, medium 20 and high 30. What does low run at once high waits for it?',
        fact: 'priority',
        choices: [
          { text: '10', rightIf: 10, but: 'Then medium would preempt it again.' },
          { text: '20', rightIf: 20, but: 'It inherits from the thread that waits for it.' },
          { text: '30', rightIf: 30 },
        ],
      },
      cues: [{ event: { kind: 'priority', why: /inherits/ } }, { ms: 12 }],
      show: [{ timeline: { msPerCell: 0.5 } }],
      facts: {
        priority: { task: 'low#3', has: 'priority', is: 30 },
        mediumState: { task: 'medium#3', has: 'state', is: 'ready' },
      },
      say: `High has lent its priority to low, until the unlock. Medium has woken, and this time it is
        the one that must wait (\`─\`).`,
    },
    {
      predict: {
        text: 'Medium wants 200 ms this time. How long does high wait?',
        fact: 'delay',
        choices: [
          { text: 'Not at all', rightIf: [0, 2], but: 'Low still has to leave its critical section.' },
          { text: 'About 15 ms', rightIf: [14, 17] },
          { text: 'About 215 ms', rightIf: [210, 220], but: 'That was the second row, without inheritance.' },
        ],
      },
      cues: [{ printed: /\$ $/ }],
      show: ['terminal'],
      facts: {
        delay: { printed: delayOf('inheritance', 200), is: [14, 17] },
        ceiling: { printed: delayOf('ceiling', 200), is: [14, 17] },
      },
      say: `The wait is bounded by low's critical section, whatever medium does. A priority ceiling gives the same bound:
        whoever locks the mutex is at once raised above all its users.`,
    },
  ],
  tryNext: [
    ['sudo inversion', 'watch it live; Shift-← slows the machine'],
    ['sudo latency', 'how late a real-time task wakes'],
  ],
};
