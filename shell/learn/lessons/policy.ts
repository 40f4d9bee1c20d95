/** The same three jobs under first come, first served, round robin and shortest remaining time. */
import type { Cue, Lesson } from '../lesson';

const RUN_THE_THREE: readonly Cue[] = [
  { ms: 20 },
  { run: 'sched run --burst 60 &' },
  { run: 'sched run --burst 20 &' },
  { run: 'sched run --burst 5 &' },
  { run: 'wait' },
];

export const POLICY: Lesson = {
  name: 'policy',
  title: 'Choosing the next: FCFS, round robin, SRT',
  stops: [
    {
      cues: [{ run: 'sched use fcfs' }, { run: 'sched use' }],
      show: ['terminal'],
      facts: { policy: { printed: /^(\w+): first come/, is: 'fcfs' } },
      say: `The dispatcher does the switching, and a policy tells it whom to pick. Three jobs will arrive close
        together: a long one of 60 ms, then one of 20 ms, then a short one of 5 ms. A job's turnaround is
        the time from its arrival to its end.`,
    },
    {
      predict: {
        text: "Under first come, first served, what is the short job's turnaround?",
        fact: 'short',
        choices: [
          { text: 'About 5 ms', rightIf: [4, 8], but: 'That is its service time. It must wait too.' },
          { text: 'About 30 ms', rightIf: [25, 35], but: 'Nothing preempts the long job.' },
          { text: 'About 85 ms', rightIf: [80, 89] },
        ],
      },
      cues: RUN_THE_THREE,
      show: [{ timeline: { msPerCell: 2 } }],
      facts: {
        long: { task: 'job', has: 'turnaround', is: [59, 66] },
        short: { task: 'job#3', has: 'turnaround', is: [80, 89] },
      },
      say: `It took {short} ms, nearly all of it spent ready (\`─\`) behind the others. FCFS is cheap and starves nobody, but
        one long job holds up every short one.`,
    },
    {
      predict: {
        text: 'Now round robin, with a quantum of 5 ms. What becomes of the long job, which took {long} ms?',
        fact: 'long',
        choices: [
          {
            text: 'It takes about as long as before',
            rightIf: [59, 66],
            but: 'The others now run before it has done.',
          },
          { text: 'It ends last, after about 85 ms', rightIf: [83, 92] },
        ],
      },
      cues: [{ run: 'sched use rr -q 5' }, ...RUN_THE_THREE],
      show: [{ timeline: { msPerCell: 2 } }],
      facts: {
        long: { task: 'job#4', has: 'turnaround', is: [83, 92] },
        middle: { task: 'job#5', has: 'turnaround', is: [40, 52] },
        short: { task: 'job#6', has: 'turnaround', is: [10, 20] },
      },
      say: `The short job took only {short} ms and the middle one {middle} ms, and the long one paid for it. No policy
        makes the work any less. It only decides who waits.`,
    },
    {
      predict: {
        text: 'Shortest remaining time always runs the job that is nearest its end. Does the long job do worse than its {long} ms under round robin?',
        fact: 'long',
        choices: [
          {
            text: 'Yes, much worse',
            rightIf: [100, Infinity],
            but: 'Only 85 ms of work exists, in whatever order.',
          },
          { text: 'No, about the same', rightIf: [83, 92] },
        ],
      },
      cues: [{ run: 'sched use srt' }, ...RUN_THE_THREE],
      show: [{ timeline: { msPerCell: 2 } }],
      facts: {
        long: { task: 'job#7', has: 'turnaround', is: [83, 92] },
        middle: { task: 'job#8', has: 'turnaround', is: [24, 29] },
        short: { task: 'job#9', has: 'turnaround', is: [5, 7] },
      },
      say: `And the others took {middle} and {short} ms: no policy has a better mean. But SRT must be told how long each job is,
        and a steady stream of short jobs would starve the long one.`,
    },
  ],
  tryNext: [
    ['sched list', 'all the policies; cfs is the usual one'],
    ['sched use rr -q 20; spin & spin &', 'watch the turns in the timeline'],
  ],
};
