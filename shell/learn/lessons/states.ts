/** A process's way round the state diagram. */
import type { Lesson } from '../lesson';

export const STATES: Lesson = {
  name: 'states',
  title: 'Ready, running, blocked',
  stops: [
    {
      cues: [{ run: 'spin &' }, { ms: 5 }],
      show: ['states'],
      facts: { spin: { task: 'spin', has: 'state', is: 'running' } },
      say: `Every task is in exactly one box. \`spin\` is {spin}, in the background. The shell, \`sh\`, is blocked
        until a key comes. Linux calls that an interruptible sleep, S. Next we run \`greet\`, which asks for
        your name and reads the keyboard.`,
    },
    {
      predict: {
        text: 'Nobody types for 100 ms. How do greet and spin share the CPU meanwhile?',
        fact: 'share',
        choices: [
          {
            text: 'Half each, as greet keeps looking for a key',
            rightIf: [40, 60],
            but: 'Nothing here polls.',
          },
          { text: 'spin gets it all', rightIf: [94, 100] },
          {
            text: 'greet holds it, as it is in the foreground',
            rightIf: [0, 10],
            but: 'The foreground is only about the terminal.',
          },
        ],
      },
      cues: [{ type: 'greet' }, { printed: /name\? $/ }, { ms: 100 }],
      show: ['states'],
      facts: {
        share: { task: 'spin', has: 'share', is: [94, 100] },
        greet: { task: 'greet', has: 'state', is: 'interruptible' },
      },
      say: `greet has left the run queue for the terminal's wait queue, so the scheduler never even looks at it.
        That is why two states, running and not running, are not enough.`,
    },
    {
      predict: {
        text: "We type a name, and the terminal interrupts. Which state does the kernel's driver put greet in?",
        fact: 'greet',
        choices: [
          { text: 'Running', rightIf: 'running', but: 'No arrow leads from blocked to running.' },
          { text: 'Ready', rightIf: 'ready' },
          {
            text: 'It stays blocked until the next clock tick',
            rightIf: 'interruptible',
            but: 'The event itself wakes it.',
          },
        ],
      },
      cues: [{ type: 'Ada' }, { event: { kind: 'state', about: 'greet' } }],
      show: ['states'],
      facts: {
        greet: { task: 'greet', has: 'state', is: 'ready' },
        running: { machine: 'running', is: 'spin' },
      },
      say: `Waking only makes a task able to run. The CPU still belongs to \`{running}\`, whose time the interrupt
        has borrowed. Who runs next is a separate decision, and the dispatcher's.`,
    },
    {
      predict: {
        text: 'greet finishes. Then we stop spin with `kill -STOP %1`. What runs now?',
        fact: 'running',
        choices: [
          { text: 'The shell', rightIf: 'sh', but: 'It is blocked again, waiting for a key.' },
          { text: 'init', rightIf: 'init', but: 'It is blocked, waiting for a child to end.' },
          { text: 'No process at all', rightIf: 'idle' },
        ],
      },
      cues: [{ printed: /\$ $/ }, { run: 'kill -STOP %1' }, { ms: 10 }],
      show: ['states'],
      facts: {
        running: { machine: 'running', is: 'idle' },
        spin: { task: 'spin', has: 'state', is: 'stopped' },
      },
      say: `spin is {spin}, T: it waits for no event but SIGCONT. With nothing ready, the CPU halts until an
        interrupt. Most processes on most machines are blocked nearly all the time.`,
    },
  ],
  tryNext: [
    ['diskread & ps -l', 'state D, a sleep that no signal can end; F6 shows the diagram'],
    ['why 1', 'what init waits for'],
  ],
};
