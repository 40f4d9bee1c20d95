/** The M extension: multiplication and division. */
import { Psw } from '../psw';
import { Cause, Fault } from '../trap';
import type { Run, Semantics } from './semantics';

export const MULTIPLY: Semantics<'M'> = {
  mul: multiplication(Math.imul),
  mulh: multiplication((a, b) => highHalf(a, b)),
  mulhsu: multiplication((a, b) => highHalf(a, b >>> 0)),
  mulhu: multiplication((a, b) => highHalf(a >>> 0, b >>> 0)),
  div: division((a, b) => (b === 0 ? -1 : a / b)),
  divu: division((a, b) => (b === 0 ? -1 : (a >>> 0) / (b >>> 0))),
  rem: division((a, b) => (b === 0 ? a : a % b)),
  remu: division((a, b) => (b === 0 ? a : (a >>> 0) % (b >>> 0))),
};

type Operation = (a: number, b: number) => number;

function multiplication(operation: Operation): Run {
  return ({ x }, { rd, rs1, rs2 }) => {
    x[rd] = operation(x[rs1], x[rs2]);
  };
}

function division(operation: Operation): Run {
  return ({ x, psw }, { rd, rs1, rs2 }) => {
    if (x[rs2] === 0 && psw & Psw.TRAP_DIVIDE) throw new Fault(Cause.DIVIDE_BY_ZERO, 0);
    x[rd] = operation(x[rs1], x[rs2]);
  };
}

/**
 * Bits 63:32 of a product. The floating-point product is off by at most 2^11, and the low half is
 * known exactly, so what remains is within rounding of a multiple of 2^32.
 */
function highHalf(a: number, b: number): number {
  return Math.round((a * b - (Math.imul(a, b) >>> 0)) / 2 ** 32);
}
