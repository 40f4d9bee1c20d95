/** Names of control registers. */
import { Csr } from '../../cpu/isa/registers';

/** Standard registers that this CPU lacks. They assemble, so that a program can show the trap. */
const ABSENT = {
  scounteren: 0x106,
  senvcfg: 0x10a,
  mstatus: 0x300,
  misa: 0x301,
  medeleg: 0x302,
  mideleg: 0x303,
  mie: 0x304,
  mtvec: 0x305,
  mcounteren: 0x306,
  mstatush: 0x310,
  mscratch: 0x340,
  mepc: 0x341,
  mcause: 0x342,
  mtval: 0x343,
  mip: 0x344,
  pmpcfg0: 0x3a0,
  pmpaddr0: 0x3b0,
  mcycle: 0xb00,
  minstret: 0xb02,
  mcycleh: 0xb80,
  minstreth: 0xb82,
  mvendorid: 0xf11,
  marchid: 0xf12,
  mimpid: 0xf13,
  mhartid: 0xf14,
};

export const CSR_NUMBERS: ReadonlyMap<string, number> = new Map(Object.entries({ ...Csr, ...ABSENT }));
export const CSR_NAMES: ReadonlyMap<number, string> = new Map(
  [...CSR_NUMBERS].map(([name, number]) => [number, name]),
);
