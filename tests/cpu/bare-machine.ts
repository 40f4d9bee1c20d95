/** A machine with no kernel, for testing the hardware in assembly. It starts in kernel mode, with paging off. */
import { assemble, readDebugInfo } from '../../asm';
import { Reg, type RegisterName } from '../../cpu/isa/registers';
import { Machine } from '../../cpu/machine';
import { readElf } from '../../kernel/tasks/elf';

const BASE = 0x1000;

interface BareOptions {
  readonly cpus?: number;
  readonly seed?: number;
}

/** `kcall` ends the run. Traps go to the label `trap`, or else end the run too. */
export function bareMachine(source: string, { cpus = 1, seed = 0 }: BareOptions = {}) {
  const text = `_start: ${source}\n kcall\n_no_handler: kcall\n`;
  const result = assemble([{ path: 'test.s', content: text }], { base: BASE });
  if (!result.ok) throw new Error(JSON.stringify(result.diagnostics));
  const { addressOf } = readDebugInfo(result.elf);
  const output: number[] = [];
  const finished = new Set<number>();
  const machine: Machine = new Machine(
    { cpus, seed, memory: 8 << 20, terminal: { write: (bytes) => output.push(...bytes) } },
    {
      kcall: (cpu) => {
        finished.add(cpu.id);
        cpu.halted = true;
        cpu.endRun();
        cpu.sie = 0;
        return true;
      },
      hcall: () => false,
      trapTaken: () => {},
      trapReturned: () => {},
    },
  );
  for (const { address, offset, fileSize } of readElf(result.elf).segments) {
    machine.bus.writeBlock(address, result.elf.subarray(offset, offset + fileSize));
  }
  for (const cpu of machine.cpus) {
    cpu.pc = BASE;
    cpu.stvec = addressOf('trap') ?? addressOf('_no_handler') ?? 0;
    cpu.x[Reg.tp] = cpu.id;
  }
  const [cpu] = machine.cpus;
  const bare = {
    machine,
    cpu,
    output,
    at: (label: string) => addressOf(label) ?? Number.NaN,
    get: (name: RegisterName) => cpu.x[Reg[name]],
    run: () => {
      machine.run(10_000_000);
      if (finished.size < cpus) throw new Error('the program did not finish');
      return bare;
    },
  };
  return bare;
}

export function runBare(source: string, options: BareOptions = {}) {
  return bareMachine(source, options).run();
}

/** Drops to user mode at the next line. */
export const TO_USER_MODE = 'la t6, 9f\n csrw sepc, t6\n sret\n9:';
