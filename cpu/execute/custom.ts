/** Orrery's own unprivileged instructions: the condition codes, `burn`, and the way into a hosted program. */
import { Psw, pswAfterCompare } from '../psw';
import { Cause, Fault } from '../trap';
import { burn } from './burn';
import type { Run, Semantics } from './semantics';

export const CUSTOM: Semantics<'custom'> = {
  hcall: (cpu, { word }) => {
    if (!cpu.supervisor.hcall(cpu)) throw new Fault(Cause.ILLEGAL_INSTRUCTION, word);
    cpu.endRun();
  },
  burn,
  cmp: (cpu, { rs1, rs2 }) => {
    cpu.psw = pswAfterCompare(cpu.psw, cpu.x[rs1], cpu.x[rs2]);
  },
  cmpi: (cpu, { rs1, imm }) => {
    cpu.psw = pswAfterCompare(cpu.psw, cpu.x[rs1], imm);
  },
  'b.eq': branchIf(({ z }) => z),
  'b.ne': branchIf(({ z }) => !z),
  'b.hs': branchIf(({ c }) => c),
  'b.lo': branchIf(({ c }) => !c),
  'b.mi': branchIf(({ n }) => n),
  'b.pl': branchIf(({ n }) => !n),
  'b.vs': branchIf(({ v }) => v),
  'b.vc': branchIf(({ v }) => !v),
  'b.hi': branchIf(({ c, z }) => c && !z),
  'b.ls': branchIf(({ c, z }) => !c || z),
  'b.ge': branchIf(({ n, v }) => n === v),
  'b.lt': branchIf(({ n, v }) => n !== v),
  'b.gt': branchIf(({ n, v, z }) => !z && n === v),
  'b.le': branchIf(({ n, v, z }) => z || n !== v),
};

function branchIf(holds: (codes: Record<'n' | 'z' | 'c' | 'v', boolean>) => boolean): Run {
  return (cpu, { imm }) => {
    const isSet = (bit: number): boolean => (cpu.psw & bit) !== 0;
    if (holds({ n: isSet(Psw.N), z: isSet(Psw.Z), c: isSet(Psw.C), v: isSet(Psw.V) })) cpu.jump(cpu.pc + imm);
  };
}
