/** The names and numbers of the general registers and the control registers. */

/** Calling-convention names, indexed by register number. */
// biome-ignore format: eight to a row
export const REGISTER_NAMES = [
  'zero', 'ra', 'sp', 'gp', 'tp', 't0', 't1', 't2',
  's0', 's1', 'a0', 'a1', 'a2', 'a3', 'a4', 'a5',
  'a6', 'a7', 's2', 's3', 's4', 's5', 's6', 's7',
  's8', 's9', 's10', 's11', 't3', 't4', 't5', 't6',
] as const;

export type RegisterName = (typeof REGISTER_NAMES)[number];

/** Register numbers by name: `cpu.x[Reg.a0]`. */
export const Reg = Object.fromEntries(REGISTER_NAMES.map((name, number) => [name, number])) as Readonly<
  Record<RegisterName, number>
>;

const ALL_SPELLINGS = new Map<string, number>([
  ...Object.entries(Reg),
  ...REGISTER_NAMES.map((_, number): [string, number] => [`x${number}`, number]),
  ['fp', Reg.s0],
]);

/** The number of the register spelled `a0`, `x10` or `fp`, in any letter case. */
export function registerNumber(name: string): number | undefined {
  return ALL_SPELLINGS.get(name.toLowerCase());
}

/**
 * Control and status registers. Bits 9:8 of a number give the least mode that may touch the
 * register, and 0b11 in bits 11:10 makes it read-only. `psw` is in the custom range.
 */
export const Csr = {
  sstatus: 0x100,
  sie: 0x104,
  stvec: 0x105,
  sscratch: 0x140,
  sepc: 0x141,
  scause: 0x142,
  stval: 0x143,
  sip: 0x144,
  stimecmp: 0x14d,
  stimecmph: 0x15d,
  satp: 0x180,
  cycle: 0xc00,
  time: 0xc01,
  instret: 0xc02,
  cycleh: 0xc80,
  timeh: 0xc81,
  instreth: 0xc82,
  psw: 0xcc0,
} as const;
