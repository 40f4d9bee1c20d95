/** The clock interrupt, the seven steps of a process switch, and the processor's trace. */
import type { Lesson } from '../lesson';

export const SWITCH: Lesson = {
  name: 'switch',
  title: 'The clock and the process switch',
  stops: [
    {
      cues: [{ run: 'spin &' }, { ms: 5 }, { line: /addi +t0/, in: 'spin' }],
      show: ['cpu'],
      facts: { running: { machine: 'running', is: 'spin' } },
      say: `\`spin\` counts in \`t0\` for ever. It makes no system call and no mistake, so it never enters the
        kernel of its own accord. But the clock interrupts it every millisecond.`,
    },
    {
      predict: {
        text: 'Nothing else wants the CPU. How many process switches will the next 20 clock interrupts cause?',
        fact: 'switches',
        choices: [
          { text: '40: to the kernel and back each time', rightIf: 40, but: 'Those are mode switches.' },
          { text: '20', rightIf: 20, but: 'There is nobody to switch to.' },
          { text: 'None', rightIf: 0 },
        ],
      },
      cues: [{ ms: 19.5 }, { event: { kind: 'step', path: 'clock_interrupt', index: 2 } }],
      show: ['cpu'],
      facts: {
        switches: { count: { kind: 'switch' }, is: 0 },
        ticks: { count: { kind: 'interrupt', source: 'timer' }, is: [20, 21] },
      },
      say: `The kernel ran at every tick, as it does now, and each time went straight back. It asks only
        whether the running task's turn is over. Now we start a second \`spin\`.`,
    },
    {
      cues: [
        { run: 'spin &' },
        { ms: 10 },
        { event: { kind: 'step', path: 'process_switch', index: 1, in: 'spin' } },
      ],
      show: ['cpu'],
      facts: { state: { task: 'spin#2', has: 'state', is: 'ready' } },
      say: `This time the tick found the turn used up, with the other \`spin\` {state}. These are the seven
        steps of a process switch. The first saves all the registers in the control block, since the next
        process counts in \`t0\` too.`,
    },
    {
      predict: {
        text: 'What does a process switch cost, beside a mode switch?',
        fact: 'process',
        choices: [
          { text: 'About the same', rightIf: [0, 9], but: 'A mode switch saves only pc and the PSW.' },
          { text: 'Tens of times as much', rightIf: [40, 400] },
          { text: 'Thousands of times as much', rightIf: [4000, Infinity], but: 'No memory is copied.' },
        ],
      },
      cues: [{ type: 'trace -c 1 -n 2' }, { printed: /\d+ instructions in user mode.*\n/ }],
      show: ['terminal'],
      facts: {
        mode: { machine: 'mode switch cost', is: [2, 4] },
        process: { machine: 'process switch cost', is: [100, 400] },
      },
      say: `So far a mode switch has taken {mode} cycles on average, and a process switch {process}. Above is
        the end of the processor's trace: the dispatcher's steps, each with its cycle, and then the next
        process, which goes on just where it once stopped.`,
    },
    {
      cues: [{ ms: 60 }],
      show: [{ timeline: { msPerCell: 1 } }],
      facts: {
        share: { task: 'spin', has: 'share', is: [44, 56] },
        switches: { count: { kind: 'switch' }, is: [10, 30] },
      },
      say: `From further away: {switches} switches in 60 ms. Each process is running (\`▇\`) or ready (\`─\`) by
        turns, and each believes that it has a slower CPU to itself.`,
    },
  ],
  tryNext: [
    ['spin & spin & trace', 'the whole interleaved trace; then: pkill spin'],
    ['debug forkwait', 'type catch step process_switch, continue, and step'],
  ],
};
