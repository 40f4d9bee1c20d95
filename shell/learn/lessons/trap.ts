/** A system call, from ecall to sret. */
import type { Lesson } from '../lesson';

export const TRAP: Lesson = {
  name: 'trap',
  title: 'A first trap: how a program calls the kernel',
  stops: [
    {
      cues: [{ type: 'hello' }, { line: /ecall/, in: 'hello' }],
      show: ['cpu'],
      facts: {
        pid: { task: 'hello', has: 'pid' },
        call: { value: '$a7', is: 64 },
        mode: { value: '$psw & 1', is: 0 },
      },
      say: `The machine has stopped inside \`hello\`, pid {pid}. It wants to print, but in user mode it cannot
        touch the terminal. So it has put the number of \`write\`, {call}, in \`a7\`, and the arguments in
        \`a0\` to \`a2\`. Its next instruction is \`ecall\`. The row that shows \`mode={mode} user\` is the
        program status word, the PSW.`,
    },
    {
      predict: {
        text: 'After the `ecall`, which process does the CPU belong to?',
        fact: 'running',
        choices: [
          { text: 'A kernel process that serves calls', rightIf: /^k/, but: 'The kernel is not a process.' },
          { text: 'Still hello', rightIf: 'hello' },
          { text: 'The shell, which owns the terminal', rightIf: 'sh', but: 'The shell is asleep.' },
        ],
      },
      cues: [{ event: { kind: 'trap', cause: 'user ecall', in: 'hello' } }],
      show: ['cpu'],
      facts: {
        running: { machine: 'running', is: 'hello' },
        mode: { value: '$psw & 1', is: 1 },
        interrupts: { value: '$psw >> 1 & 1', is: 0 },
        atVector: { value: '$pc == $stvec', is: 1 },
      },
      say: `This is a mode switch, not a process switch. In one step the hardware saved pc in \`sepc\`, put
        the reason in \`scause\`, set \`mode={mode}\`, masked interrupts (\`IE={interrupts}\`) and jumped to
        \`trap_entry\`. A program cannot choose where it enters the kernel.`,
    },
    {
      predict: {
        text: 'The kernel now writes the greeting, and returns with `sret`. Where does hello go on?',
        fact: 'offset',
        choices: [
          { text: 'At the `ecall` again', rightIf: 0, but: 'It would print for ever.' },
          { text: 'From its first instruction', rightIf: [-100, -1], but: 'Nothing of its state was lost.' },
          { text: 'At the instruction after the `ecall`', rightIf: 4 },
        ],
      },
      cues: [{ event: { kind: 'sret', in: 'hello' } }],
      show: ['cpu'],
      facts: {
        offset: { value: '$pc - (_start + 20)', is: 4 },
        result: { value: '$a0', is: 14 },
        switches: { count: { kind: 'switch' }, is: 0 },
      },
      say: `The kernel added {offset} to the saved pc, and \`sret\` restored it and user mode together.
        \`a0\` holds the result: {result} bytes were written. There were {switches} process switches on the way.`,
    },
    {
      predict: {
        text: 'The next `ecall` asks for `exit_group`. How many more times will `sret` return to hello?',
        fact: 'returns',
        choices: [
          { text: 'Never', rightIf: 0 },
          { text: 'Once, with the result', rightIf: 1, but: 'Its memory has gone by then.' },
        ],
      },
      cues: [{ printed: /\$ $/ }],
      show: ['terminal', { events: 'syscall exit switch 5' }],
      facts: {
        returns: { count: { kind: 'sret', line: /never returns/ }, is: 0 },
        greeting: { printed: /(Hello, world!)/, is: 'Hello, world!' },
        pid: { task: 'hello', has: 'pid', is: 5 },
      },
      say: `The log shows both calls. The second ended the process, so the kernel had to choose another,
        and the shell printed its prompt. A system call is one of three ways into the kernel. The others
        are a fault and an interrupt: the next two lessons.`,
    },
  ],
  tryNext: [
    ['debug hello', 'take every step yourself with →, and undo it with ←'],
    ['strace hello', 'list its system calls'],
  ],
};
