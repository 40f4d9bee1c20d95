/** Linux's fair scheduler: nice values, vruntime, and tasks that sleep. */
import type { Lesson } from '../lesson';

export const FAIR: Lesson = {
  name: 'fair',
  title: "Fair shares: nice and Linux's CFS",
  stops: [
    {
      cues: [{ run: 'spin &' }, { run: 'spin &' }, { ms: 200 }],
      show: [{ timeline: { msPerCell: 2 } }],
      facts: { share: { task: 'spin', has: 'share', is: [46, 56] } },
      say: `Two equal processes take turns, and get about half of the CPU each. Linux's scheduler, CFS, counts the
        time that each task has run, its vruntime, and always picks the task with the least.`,
    },
    {
      predict: {
        text: 'We lower the priority of the second, with `renice -n 10`. What share of the CPU does it get?',
        fact: 'share',
        choices: [
          {
            text: 'None, while the first is ready',
            rightIf: [0, 1],
            but: 'That is how strict priorities work, and they starve.',
          },
          { text: 'About a tenth', rightIf: [7, 13] },
          { text: 'About a third', rightIf: [25, 40], but: 'The ten steps of nice multiply.' },
        ],
      },
      cues: [{ run: 'renice -n 10 -p %2' }, { ms: 400 }],
      show: [{ timeline: { msPerCell: 4 } }],
      facts: { share: { task: 'spin#2', has: 'share', is: [8, 12] } },
      say: `It got {share}%. A nice value is a weight: 1024 for nice 0 and 110 for nice 10, about 1.25 times less for
        each step. So nobody starves.`,
    },
    {
      predict: {
        text: 'One now has had far more of the CPU. How do their vruntimes compare?',
        fact: 'gap',
        choices: [
          { text: 'They are nearly equal', rightIf: [0, 15] },
          {
            text: 'The first is hundreds of ms ahead',
            rightIf: [100, Infinity],
            but: 'Then CFS would stop picking it.',
          },
        ],
      },
      cues: [{ event: { kind: 'pick', about: 'spin#2' } }, { event: { kind: 'sret' } }],
      show: ['queues'],
      facts: { gap: { machine: 'vruntime spread', is: [0, 15] } },
      say: `They differ by {gap} ms. A light task's vruntime runs faster, by 1024 over its weight. CFS just keeps
        all the vruntimes level, and the shares follow. The waiting tasks are kept in order in a red-black tree.`,
    },
    {
      predict: {
        text: '`iobound` computes for 1 ms and then sleeps for 9, so alone it uses 10% of the CPU. How much does it get beside these two?',
        fact: 'share',
        choices: [
          {
            text: 'Under half of that: it must queue behind them',
            rightIf: [0, 5],
            but: 'Its vruntime stands still while it sleeps.',
          },
          { text: 'Nearly all of that', rightIf: [8, 11] },
        ],
      },
      cues: [{ run: 'iobound &' }, { ms: 300 }],
      show: [{ timeline: { msPerCell: 1 } }],
      facts: { share: { task: 'iobound', has: 'share', is: [8, 11] } },
      say: `It got {share}%. Its lane shows hardly any waiting (\`─\`): it wakes with the least vruntime, and takes the
        CPU at once. That is why a shell stays quick on a busy machine.`,
    },
  ],
  tryNext: [
    ['spin & nice -n 5 spin &', 'predict the shares, then read them above; pkill spin ends them'],
    ['sched', 'the run queue and its tree'],
  ],
};
