/** What instructions compute, against BigInt arithmetic written from the RISC-V specification. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode, encode, INSTRUCTIONS } from '../../cpu/isa/instructions';
import { Reg } from '../../cpu/isa/registers';
import { Psw } from '../../cpu/psw';
import { bareMachine, runBare } from './bare-machine';

const word = fc.oneof(
  fc.integer(),
  fc.constantFrom(0, 1, -1, 2, 31, 32, 2 ** 31 - 1, -(2 ** 31), 0xffff, -0x10000),
);
const u = (value: bigint) => BigInt.asUintN(32, value);
const wrap = (value: bigint | boolean) => Number(BigInt.asIntN(32, BigInt(value)));

/** Checks a program that reads a0 and a1, and leaves a2, on many pairs. */
function check(source: string, expected: (a: bigint, b: bigint) => bigint | boolean) {
  const { cpu, machine } = bareMachine(source);
  const start = cpu.pc;
  const property = fc.property(word, word, (a, b) => {
    Object.assign(cpu, { pc: start, halted: false });
    cpu.x.set([a, b, 0], Reg.a0);
    machine.run();
    expect(cpu.x[Reg.a2]).toBe(wrap(expected(BigInt(a), BigInt(b))));
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
}

type Table = Record<string, (a: bigint, b: bigint) => bigint | boolean>;

const ARITHMETIC: Table = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  sll: (a, b) => a << (b & 31n),
  srl: (a, b) => u(a) >> (b & 31n),
  sra: (a, b) => a >> (b & 31n),
  slt: (a, b) => a < b,
  sltu: (a, b) => u(a) < u(b),
  mul: (a, b) => a * b,
  mulh: (a, b) => (a * b) >> 32n,
  mulhsu: (a, b) => (a * u(b)) >> 32n,
  mulhu: (a, b) => (u(a) * u(b)) >> 32n,
  div: (a, b) => (b === 0n ? -1n : a / b),
  divu: (a, b) => (b === 0n ? -1n : u(a) / u(b)),
  rem: (a, b) => (b === 0n ? a : a % b),
  remu: (a, b) => (b === 0n ? a : u(a) % u(b)),
};

const CONDITIONS: Table = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
  lo: (a, b) => u(a) < u(b),
  ls: (a, b) => u(a) <= u(b),
  hi: (a, b) => u(a) > u(b),
  hs: (a, b) => u(a) >= u(b),
  mi: (a, b) => wrap(a - b) < 0,
  pl: (a, b) => wrap(a - b) >= 0,
  vs: (a, b) => BigInt(wrap(a - b)) !== a - b,
  vc: (a, b) => BigInt(wrap(a - b)) === a - b,
};

const ATOMICS: Table = {
  swap: (_, b) => b,
  add: ARITHMETIC.add,
  and: ARITHMETIC.and,
  or: ARITHMETIC.or,
  xor: ARITHMETIC.xor,
  min: (a, b) => (a - b < 0n ? a : b),
  max: (a, b) => (a - b > 0n ? a : b),
  minu: (a, b) => (u(a) < u(b) ? a : b),
  maxu: (a, b) => (u(a) > u(b) ? a : b),
};

const taken = (branch: string) => `li a2, 1\n ${branch} 1f\n li a2, 0\n1:`;

describe('instructions', () => {
  it.each(Object.keys(ARITHMETIC))('%s', (name) => check(`${name} a2, a0, a1`, ARITHMETIC[name]));

  it.each(Object.entries({ addi: 'add', andi: 'and', ori: 'or', xori: 'xor', slti: 'slt', sltiu: 'sltu' }))(
    '%s sign-extends its immediate',
    (name, twin) => check(`${name} a2, a0, -1234`, (a) => ARITHMETIC[twin](a, -1234n)),
  );

  it.each(['sll', 'srl', 'sra'])('%si', (name) =>
    check(`${name}i a2, a0, 31`, (a) => ARITHMETIC[name](a, 31n)),
  );

  it.each(Object.entries({ beq: 'eq', bne: 'ne', blt: 'lt', bge: 'ge', bltu: 'lo', bgeu: 'hs' }))(
    '%s',
    (name, condition) => check(taken(`${name} a0, a1,`), CONDITIONS[condition]),
  );

  it.each(Object.keys(CONDITIONS))('cmp, then b.%s', (name) =>
    check(`cmp a0, a1\n${taken(`b.${name}`)}`, CONDITIONS[name]),
  );

  it('cmp with a constant', () => check(`cmp a0, -1\n${taken('b.gt')}`, (a) => a > -1n));

  it.each(Object.keys(ATOMICS))('amo%s.w stores the result and returns the old word', (name) => {
    const amo = `li t0, 0x8000\n sw a0, (t0)\n amo${name}.w a2, a1, (t0)`;
    check(amo, (a) => a);
    check(`${amo}\n lw a2, (t0)`, ATOMICS[name]);
  });

  it.each([0x8000, 0x8001, 0x8fff, 0x8ffd])('loads and stores are little-endian at address %d', (address) => {
    const stored = `li t0, ${address}\n sw a0, (t0)\n`;
    check(`${stored} lw a2, (t0)`, (a) => a);
    check(`${stored} lb a2, 1(t0)`, (a) => BigInt.asIntN(8, a >> 8n));
    check(`${stored} lbu a2, 3(t0)`, (a) => u(a) >> 24n);
    check(`${stored} lh a2, (t0)`, (a) => BigInt.asIntN(16, a));
    check(`${stored} lhu a2, 2(t0)`, (a) => u(a) >> 16n);
    check(`${stored} sh a1, (t0)\n sb zero, 3(t0)\n lw a2, (t0)`, (a, b) => (a & 0xff0000n) | (b & 0xffffn));
  });

  it('jalr reads its base before it links, and clears bit 0', () => {
    const { get, at } = runBare('la ra, there\n jalr ra, 1(ra)\nback: li a0, 1\nthere: auipc a1, 1');
    expect([get('ra'), get('a0'), get('a1')]).toEqual([at('back'), 0, at('there') + 0x1000]);
  });

  it('register zero stays zero', () => {
    expect(runBare('li a0, 5\n addi zero, a0, 1\n mv a0, zero').get('a0')).toBe(0);
  });

  it('runs code that it has just stored', () => {
    const source = 'lw t0, new\n sw t0, old, t1\n fence.i\nold: li a0, 1\n j 1f\nnew: li a0, 2\n1:';
    expect(runBare(source).get('a0')).toBe(2);
  });

  it('counts one cycle for each instruction', () => {
    const { get } = runBare('rdcycle a0\n nop\n mul a2, a0, a0\n rdcycle a1\n rdinstret a3');
    expect([get('a1') - get('a0'), get('a3')]).toEqual([3, 4]);
  });

  it('sets and clears bits of a control register', () => {
    const { get } = runBare(
      'csrwi sscratch, 12\n csrrsi a0, sscratch, 3\n li t0, 6\n csrrc a1, sscratch, t0\n csrr a2, sscratch',
    );
    expect([get('a0'), get('a1'), get('a2')]).toEqual([12, 15, 9]);
  });

  it('shows the mode and the condition codes in psw', () => {
    expect(runBare('cmp zero, zero\n csrr a0, psw').get('a0')).toBe(Psw.KERNEL | Psw.Z | Psw.C);
  });

  it('gives no word to two rows of the table', () => {
    for (const spec of INSTRUCTIONS) expect(decode(encode(spec))?.spec).toBe(spec);
  });
});
