/** Repairs for names that were meant to be registers. */
import { REGISTER_NAMES, registerNumber } from '../../cpu/isa/registers';

const FAMILIES: Readonly<Record<string, string>> = {
  t: 'the temporary registers are t0 to t6',
  s: 'the saved registers are s0 to s11',
  a: 'the argument registers are a0 to a7',
  x: 'the registers are x0 to x31',
  r: 'the registers are x0 to x31, or by role a0 to a7, t0 to t6 and s0 to s11',
};

/** Undefined unless the name looks like a register. */
export function registerHint(text: string): string | undefined {
  const name = text.toLowerCase();
  if (/^\$\w+$/.test(name)) {
    const plain = registerNumber(name.slice(1)) === undefined ? 'a0' : name.slice(1);
    return `'$' is a MIPS habit; RISC-V registers have no prefix, as in ${plain}`;
  }
  if (/^f[tsa]?\d+$/.test(name)) return 'that is a floating-point register, and this CPU has none';
  if (/^v[01]$/.test(name))
    return 'that is a MIPS register; here results go in a0, and the number of a call in a7';
  if (name === 'pc') return 'the pc is not a general register; auipc rd, 0 reads it';
  if (name === 'lr') return 'the return address is in ra';
  const lookalike = name[0] + name.slice(1).replace('o', '0').replace('l', '1');
  if (lookalike !== name && REGISTER_NAMES.some((register) => register === lookalike)) {
    return `did you mean ${lookalike}, with a digit?`;
  }
  return /^[a-z]\d+$/.test(name) && registerNumber(name) === undefined ? FAMILIES[name[0]] : undefined;
}
