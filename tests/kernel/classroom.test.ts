/** The system calls of RARS and Ripes. */
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assembleProgram } from '../../shell/toolchain';
import { runElf, runSource } from '../support/machine';

const call = (number: number, a0?: number | string) =>
  `${a0 === undefined ? '' : `la a0, ${a0}\n`}li a7, ${number}\necall\n`;

describe('the sample programs', () => {
  const folder = new URL('../asm/cases/', import.meta.url);
  const samples = readdirSync(folder)
    .map((name) => [name, readFileSync(new URL(name, folder), 'utf8')])
    .filter(([, source]) => /^# (stdout|exit): /m.test(source));

  it.each(samples)('%s does what its heading says', (_, source) => {
    const stdout = /^# stdout: (.*)$/m.exec(source)?.[1] ?? '';
    expect(runSource(source)).toMatchObject({
      stdout,
      status: Number(/^# exit: (\d+)$/m.exec(source)?.[1] ?? 0),
      stderr: '',
    });
  });
});

describe('classroom calls', () => {
  it.each([
    [1, -5, '-5'],
    [11, 0x141, 'A'],
    [34, 255, '0x000000ff'],
    [35, 5, `${'0'.repeat(29)}101`],
    [36, -1, '4294967295'],
  ])('call %d prints %d, and leaves a0 alone', (number, value, text) => {
    expect(runSource(call(number, value) + call(number)).stdout).toBe(text + text);
  });

  it('read a number, a character and a line from the same input', () => {
    const source = `${call(5) + call(1) + call(12) + call(11)} li a1, 4\n${call(8, 'text') + call(4) + call(8) + call(4) + call(12) + call(1)}.data\ntext: .space 8`;
    expect(runSource(source, { input: ' -42 \r\nxtoo long\nab\n' }).stdout).toBe('-42xtooab\n-1');
  });

  it('allocate whole words that can be written', () => {
    const source = `${call(9, 5)} mv s0, a0\n${call(9, 10_000)} sw a0, 2000(a0)\n sub a0, a0, s0\n${call(1)}`;
    expect(runSource(source).stdout).toBe('8');
  });

  it('sleep for as long as the clock then shows', () => {
    expect(
      runSource(`${call(30)} mv s0, a0\n${call(32, 250) + call(30)} sub a0, a0, s0\n${call(1)}`).stdout,
    ).toBe('250');
  });

  it('exit with 0, whatever is in a0', () => {
    expect(runSource(call(10, 9) + call(1))).toMatchObject({ status: 0, stdout: '' });
  });

  it.each([
    [call(5), 'abc\n', /test.s:2: .*'abc' is not a 32-bit integer/],
    [call(5), '', /the input has ended/],
    [call(4, 12), '', /test.s:3: .*a0 is 0x0000000c.*la/],
    [call(9, -4), '', /cannot allocate -4 bytes/],
    ['li a0, 1\n li a1, 42\n ecall', '', /test.s:3: .*number goes in a7 \(li a7, 1\).*Venus/],
  ])('end the program with a message for %j', (source, input, message) => {
    const { status, stderr } = runSource(source, { input });
    expect(stderr).toMatch(message);
    expect(status).toBeGreaterThan(128);
  });

  const makeDirectory = (number: string) => `_start: li a0, AT_FDCWD\n la a1, path\n li a7, ${number}\n ecall
    neg a0, a0\n li a7, 93\n ecall\npath: .string "/tmp"`;
  const EEXIST = 17;

  it('give way to Linux in a program that names the Linux call', () => {
    expect(runSource(makeDirectory('SYS_mkdirat'))).toMatchObject({ status: EEXIST, stdout: '' });
    expect(runSource(makeDirectory('34')).stdout).toBe('0xffffff9c');
  });

  it('are absent from a program that was built elsewhere', () => {
    const result = assembleProgram([{ path: 'test.s', content: makeDirectory('34') }], { note: undefined });
    expect(result.ok && runElf(result.elf)).toMatchObject({ status: EEXIST, stdout: '' });
  });
});
