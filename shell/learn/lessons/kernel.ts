/** The three places in which kernel code runs, all in one read of the disk. */
import type { Lesson } from '../lesson';

const WHERE = {
  inside: { text: "Inside the user's process", rightIf: "inside the user's process" },
  outside: { text: 'Outside any process', rightIf: 'outside any process' },
  system: { text: 'In a system process', rightIf: 'in a system process' },
};

export const KERNEL: Lesson = {
  name: 'kernel',
  title: 'Where the kernel runs',
  stops: [
    {
      cues: [{ type: 'diskread' }, { line: /call +read/, in: 'diskread' }],
      show: ['cpu'],
      facts: { running: { machine: 'running', is: 'diskread' } },
      say: `Is the operating system a process? There are three designs: a kernel outside all processes, a
        kernel that runs inside the user's process, and a kernel made of system processes. \`diskread\` is about
        to read one sector. Watch the banner as we follow that call.`,
    },
    {
      predict: {
        text: 'Where does the kernel run the `read` call itself?',
        fact: 'place',
        choices: [
          WHERE.inside,
          { ...WHERE.outside, but: 'The call must be able to sleep, and only a task can.' },
          { ...WHERE.system, but: 'That would take two process switches for each call.' },
        ],
      },
      cues: [{ event: { kind: 'step', path: 'sleep', in: 'diskread' } }],
      show: ['cpu'],
      facts: { place: { machine: 'kernel place', is: "inside the user's process" } },
      say: `Each task has a kernel stack of its own, and the path on the right is diskread's. The call has
        queued a request for the disk. Now the task puts itself to sleep, in the middle of the call.`,
    },
    {
      predict: {
        text: 'diskread is asleep, and no other task has been chosen. Where does the code that chooses one run?',
        fact: 'place',
        choices: [
          { ...WHERE.inside, but: 'Its registers are saved, and it has left the run queue.' },
          WHERE.outside,
          { ...WHERE.system, but: 'Something would have to dispatch that process first.' },
        ],
      },
      cues: [{ event: { kind: 'step', path: 'schedule', index: 4 } }],
      show: ['cpu'],
      facts: {
        place: { machine: 'kernel place', is: 'outside any process' },
        state: { task: 'diskread', has: 'state', is: 'uninterruptible' },
      },
      say: `The process switch still borrows the old task's stack, but it works for no task: diskread is
        already blocked, and no other is running yet. An idle CPU is outside any process too.`,
    },
    {
      predict: {
        text: 'Somebody must feed the queued requests to the disk, and wait for each. Where is that done?',
        fact: 'place',
        choices: [
          { ...WHERE.inside, but: 'The queue holds the requests of many processes.' },
          { ...WHERE.outside, but: 'Only a task can wait.' },
          WHERE.system,
        ],
      },
      cues: [{ event: { kind: 'step', path: 'sleep', in: 'kblockd' } }],
      show: ['cpu'],
      facts: {
        place: { machine: 'kernel place', is: 'in a system process' },
        pages: { task: 'kblockd', has: 'pages', is: 0 },
      },
      say: `\`kblockd\` is a kernel thread: it has a pid and is scheduled like any task, but has no program
        and no address space. It has started the disk, and sleeps until the interrupt. So this kernel, like
        Linux, uses all three designs.`,
    },
  ],
  tryNext: [
    ['ps -ef', 'the system processes have their names in brackets'],
    ['debug diskread', 'type catch syscall read, continue, and step'],
  ],
};
