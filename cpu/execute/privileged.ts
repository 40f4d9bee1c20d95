/** The instructions that only kernel mode may execute. In user mode each is an illegal instruction. */
import { Cause, Fault } from '../trap';
import type { Run, Semantics } from './semantics';

export const PRIVILEGED: Semantics<'privileged'> = {
  sret: kernelOnly((cpu) => cpu.returnFromTrap()),
  wfi: kernelOnly((cpu) => {
    cpu.halted = true;
  }),
  'sfence.vma': kernelOnly((cpu, { rs1 }) => cpu.mmu.flush(rs1 === 0 ? undefined : cpu.x[rs1])),
  // Until the kernel is done, pc stays on the `kcall`. So the machine can stop between two kernel
  // steps, and an interrupt taken there returns to it, just as between two instructions.
  kcall: (cpu, { word }) => {
    if (cpu.inUserMode) throw new Fault(Cause.ILLEGAL_INSTRUCTION, word);
    if (!cpu.supervisor.kcall(cpu)) cpu.nextPc = cpu.pc | 0;
  },
};

function kernelOnly(run: Run): Run {
  return (cpu, instruction) => {
    if (cpu.inUserMode) throw new Fault(Cause.ILLEGAL_INSTRUCTION, instruction.word);
    cpu.endRun();
    run(cpu, instruction);
  };
}
