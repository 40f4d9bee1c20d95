/** The routines that GCC calls unasked, against BigInt and typed arrays. */
import { expect, it } from 'vitest';
import { assemble, boot } from '../../shell';

function outputOf(source: string): string {
  const { elf, messages } = assemble(`main:\n${source}`);
  expect(messages).toEqual([]);
  let output = '';
  const onOutput = (bytes: Uint8Array) => {
    output += Buffer.from(bytes).toString();
  };
  boot({ program: elf ?? '', onOutput }).run(10_000_000);
  return output;
}

const VALUES = [
  0n,
  1n,
  7n,
  2n ** 31n,
  2n ** 32n - 1n,
  2n ** 32n,
  0x123456789abcdef0n,
  2n ** 63n,
  -9n,
  -1n,
].map((value) => BigInt.asUintN(64, value));
const signed = (value: bigint) => BigInt.asIntN(64, value);
const binary = (value: bigint, bits: number) => BigInt.asUintN(bits, value).toString(2).padStart(bits, '0');
const hex = (value: bigint, bits: number) =>
  BigInt.asUintN(bits, value)
    .toString(16)
    .padStart(bits / 4, '0');

/** What the routine returns for each pair of 64-bit arguments, in hexadecimal. */
function results(routine: string, pairs: bigint[][], bits: number): string[] {
  const calls = pairs.map(
    ([a, b]) => `li a0, ${a} & 0xffffffff; li a1, ${a} >> 32; li a2, ${b} & 0xffffffff; li a3, ${b} >> 32
      call ${routine}; mv a2, a0; la a0, format; call printf`,
  );
  const lines = outputOf(`${calls.join('\n')}; call exit; .data; format: .string "%08x%08x\\n"`).split('\n');
  return lines.slice(0, -1).map((line) => line.slice(-bits / 4));
}

const COUNTS = [0n, 1n, 31n, 32n, 33n, 63n];
const DIVISORS = VALUES.slice(1);

it.each<[string, bigint[], (a: bigint, b: bigint) => bigint]>([
  ['__ashldi3', COUNTS, (a, b) => a << b],
  ['__lshrdi3', COUNTS, (a, b) => a >> b],
  ['__ashrdi3', COUNTS, (a, b) => signed(a) >> b],
  ['__udivdi3', DIVISORS, (a, b) => a / b],
  ['__umoddi3', DIVISORS, (a, b) => a % b],
  ['__divdi3', DIVISORS, (a, b) => signed(a) / signed(b)],
  ['__moddi3', DIVISORS, (a, b) => signed(a) % signed(b)],
])('%s', (routine, seconds, operation) => {
  const pairs = VALUES.flatMap((a) => seconds.map((b) => [a, b]));
  expect(results(routine, pairs, 64)).toEqual(pairs.map(([a, b]) => hex(operation(a, b), 64)));
});

it.each<[string, (digits: string) => number | string]>([
  ['popcount', (digits) => digits.replaceAll('0', '').length],
  ['parity', (digits) => digits.replaceAll('0', '').length % 2],
  ['clz', (digits) => `${digits}1`.indexOf('1')],
  ['ctz', (digits) => Math.max([...digits].reverse().indexOf('1'), 0)],
  ['ffs', (digits) => [...digits].reverse().indexOf('1') + 1],
  ['bswap', (digits) => `0b${digits.match(/.{8}/g)?.reverse().join('')}`],
])('%s, of 32 and of 64 bits', (name, operation) => {
  const pairs = VALUES.map((value) => [value, 0n]);
  for (const bits of [32, 64]) {
    const width = name === 'bswap' ? bits : 32;
    expect(results(`__${name}${bits === 32 ? 'si' : 'di'}2`, pairs, width)).toEqual(
      VALUES.map((value) => hex(BigInt(operation(binary(value, bits))), width)),
    );
  }
});

it.each([
  ['memcpy', 'text', 'text + 4', 3, 'efgdefgh'],
  ['memcpy', 'text', 'text + 4', 0, 'abcdefgh'],
  ['memmove', 'text + 2', 'text', 5, 'ababcdeh'],
  ['memmove', 'text', 'text + 2', 5, 'cdefgfgh'],
  ['memmove', 'text + 2', 'text', 0, 'abcdefgh'],
  ['memset', 'text + 1', "'x' + 256", 3, 'axxxefgh'],
  ['memset', 'text + 1', "'x'", 0, 'abcdefgh'],
  ['strcpy', 'text + 1', 'text + 6', 0, 'agh'],
])('%s(%s, %s, %i) leaves %s and returns its target', (routine, target, source, count, text) => {
  const program = `la a0, ${target}; li a1, ${source}; li a2, ${count}; call ${routine}
    la t0, ${target}; sub a0, a0, t0; call print_int
    la a0, text; call puts; call exit; .data; text: .string "abcdefgh"`;
  expect(outputOf(program)).toBe(`0${text}\n`);
});

it.each([
  [0, 0],
  [2, 0],
  [4, 1],
])('memcmp of %i bytes reads past a zero, without sign', (count, sign) => {
  const program = `la a0, left; la a1, right; li a2, ${count}; call memcmp; call print_int; call exit
    .data; left: .byte 1, 0, 200, 0; right: .byte 1, 0, 3, 9`;
  expect(Math.sign(Number.parseInt(outputOf(program), 10))).toBe(sign);
});

it('putchar returns the byte that it printed', () => {
  expect(outputOf("li a0, 'A' + 256; call putchar; call print_int; call exit")).toBe('A65');
});
