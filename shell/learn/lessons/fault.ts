/** Traps that a program does not ask for: one that the kernel repairs, and one that it does not. */
import type { Lesson } from '../lesson';

export const FAULT: Lesson = {
  name: 'fault',
  title: 'Faults: what user mode forbids',
  stops: [
    {
      cues: [{ type: 'privileged' }, { line: /csrci/, in: 'privileged' }],
      show: ['cpu'],
      facts: { mode: { value: '$psw & 1', is: 0 } },
      say: `This program would like the CPU for ever. Its next instruction, \`csrci\`, clears the bit that
        enables interrupts, so that no clock tick could stop it. The kernel uses that very bit. But the CPU
        is in user mode: \`mode={mode}\`.`,
    },
    {
      predict: {
        text: 'What does the CPU do with this instruction?',
        fact: 'cause',
        choices: [
          { text: 'It skips it', rightIf: 8, but: 'A silent failure would hide the mistake.' },
          { text: 'It traps to the kernel instead of executing it', rightIf: 2 },
          { text: 'It obeys', rightIf: -1, but: 'Then any program could seize the machine.' },
        ],
      },
      cues: [{ event: { kind: 'trap', in: 'privileged' } }, { event: { kind: 'step', path: 'fault' } }],
      show: ['cpu'],
      facts: { cause: { value: '$scause', is: 2 }, atFault: { value: '$sepc == main', is: 1 } },
      say: `The hardware entered the kernel just as for \`ecall\`, but \`scause\` is {cause}, an illegal
        instruction, and \`stval\` holds the offending word. \`sepc\` points at it: it has had no effect.`,
    },
    {
      predict: {
        text: 'What does the kernel do about it?',
        fact: 'status',
        choices: [
          { text: 'It ends the process with a signal', rightIf: [129, 192] },
          {
            text: 'It lets the program go on at the next line',
            rightIf: 0,
            but: 'The program relies on what it asked for.',
          },
          { text: 'It halts the machine', rightIf: 'none', but: 'Only one process is at fault.' },
        ],
      },
      cues: [{ printed: /\$ $/ }, { run: 'echo status $?' }],
      show: ['terminal'],
      facts: { status: { printed: /^status (\d+)/, is: 132 } },
      say: `A fault becomes a signal, here SIGILL, number 4. The shell reports death by a signal as 128 plus
        its number: {status}. The rest of the machine goes on as before.`,
    },
    {
      predict: {
        text: '`hello` is a correct program. Will it cause a fault?',
        fact: 'faults',
        choices: [
          { text: 'No, only mistakes do', rightIf: 0, but: 'Most faults are routine.' },
          { text: 'Yes', rightIf: [1, 10] },
        ],
      },
      cues: [{ type: 'hello' }, { event: { kind: 'page-fault', in: 'hello' } }],
      show: ['cpu'],
      facts: {
        faults: { count: { kind: 'page-fault', in: 'hello' }, is: 1 },
        atFirst: { value: '$sepc == _start', is: 1 },
      },
      say: `Its very first instruction did. A new program has no pages in memory, and gets each when it
        first touches it. The kernel has just mapped this one. It leaves \`sepc\` alone, so the same
        instruction runs again, and the program never knows.`,
    },
  ],
  tryNext: [
    ['segfault; divzero; writecode', 'three more faults'],
    ['cat /proc/exits', 'why each process ended'],
  ],
};
