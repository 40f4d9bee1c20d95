/** `orrery asm` and `orrery disasm`, on real files. */
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { readElf } from '../../asm';
import { Dialect } from '../../kernel/abi/syscalls';
import { registerAsm } from '../../shell/cli/asm';
import { registerDisasm } from '../../shell/cli/disasm';
import { code, loadedImage, wordsIn } from './support';

let folder = '';
const at = (name: string) => join(folder, name);

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'orrery asm '));
});
afterEach(() => rmSync(folder, { recursive: true }));

function write(name: string, content: string) {
  mkdirSync(dirname(at(name)), { recursive: true });
  writeFileSync(at(name), content);
  return at(name);
}

function orrery(...parameters: string[]) {
  const program = new Command().exitOverride();
  registerAsm(program);
  registerDisasm(program);
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  try {
    program.parse(parameters, { from: 'user' });
    const [stdout, stderr] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
    return { status: process.exitCode ?? 0, stdout, stderr };
  } finally {
    process.exitCode = undefined;
    vi.restoreAllMocks();
  }
}

it('writes an executable whose disassembly gives the same program', () => {
  const source = write('a.s', 'main: li a0, SIGKILL + EXTRA\ncall print_int');
  expect(orrery('asm', source, '--defsym', 'EXTRA=-2', '-o', at('a'))).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
  expect(statSync(at('a')).mode & 0o777).toBe(0o755);
  expect(wordsIn(readFileSync(at('a')))[0]).toBe(code('li a0, 7')[0]);
  orrery('asm', write('b.s', orrery('disasm', at('a')).stdout), '-o', at('b'));
  expect(loadedImage(readFileSync(at('b')))).toEqual(loadedImage(readFileSync(at('a'))));
});

it.each(['10', '0x10', '010', '-0755', '0b10', '0'])('reads --defsym N=%s as a source would', (number) => {
  orrery('asm', write('a.s', 'main: li a0, N'), '--defsym', `N=${number}`, '-o', at('a'));
  expect(wordsIn(readFileSync(at('a')))[0]).toBe(code(`li a0, ${number}`)[0]);
});

it.each([
  ['SYS_unlinkat', Dialect.LINUX_FIRST],
  ['35', Dialect.CLASSROOM],
])('keeps the meaning of call %s through a disassembly', (call, dialect) => {
  orrery('asm', write('a.s', `li a7, ${call}\necall`), '-o', at('a'));
  orrery('asm', write('b.s', orrery('disasm', at('a')).stdout), '-o', at('b'));
  expect(readElf(readFileSync(at('b'))).note).toBe(dialect);
});

it("lists the user's files and not the library's", () => {
  const { stdout } = orrery('asm', write('a.s', 'call exit'), '--listing', '-o', at('a'));
  expect(stdout).toContain('call exit');
  expect(stdout).not.toContain('programs/');
});

it('exits with 1 and writes nothing after an error', () => {
  const { status, stderr } = orrery('asm', write('a.s', 'nop\n  adi'), '-o', at('a'));
  expect([status, existsSync(at('a'))]).toEqual([1, false]);
  expect(stderr.startsWith(`${at('a.s')}:2:3: error: `)).toBe(true);
});

it('never writes over a source', () => {
  const [source, other] = [write('program', 'nop'), write('other.s', 'ret')];
  expect([orrery('asm', source, '-o', source).status, orrery('asm', source, '-o', other).status]).toEqual([
    1, 1,
  ]);
  expect([readFileSync(source, 'utf8'), readFileSync(other, 'utf8')]).toEqual(['nop', 'ret']);
});

it('names a file that cannot be read or written', () => {
  const failure = (message: RegExp) => ({ status: 1, stdout: '', stderr: expect.stringMatching(message) });
  expect(orrery('asm', at('none.s'))).toEqual(failure(/none\.s: no such file/));
  expect(orrery('asm', folder)).toEqual(failure(/is a directory/));
  expect(orrery('asm', write('a.s', 'nop'), '-o', at('none/a'))).toEqual(failure(/none\/a: no such file/));
  expect(orrery('disasm', at('a.s'))).toEqual(failure(/a\.s: not an ELF/));
});

describe('includes', () => {
  const assembleMain = (source: string, ...options: string[]) =>
    orrery('asm', write('work/main.s', `_start: ${source}`), '-o', at('a'), ...options);

  it('are found beside the including file', () => {
    write('work/lib/outer.s', '.include "inner.s"\n.incbin "../text", 1, 4');
    write('work/lib/inner.s', 'nop');
    write('work/text', 'xabcdx');
    expect(assembleMain('.include "lib/outer.s"').stderr).toBe('');
    expect(wordsIn(readFileSync(at('a')))).toEqual(code('nop; .ascii "abcd"'));
  });

  it("stay under the source's folder and the -I folders", () => {
    const outside = write('elsewhere/x.s', 'nop');
    mkdirSync(at('work'));
    symlinkSync(outside, at('work/link.s'));
    for (const name of ['../elsewhere/x.s', outside, 'link.s', 'x.s']) {
      expect(assembleMain(`.include "${name}"`).stderr).toMatch(/cannot include.*-I/s);
      expect(assembleMain(`.include "${name}"`, '-I', at('elsewhere')).status).toBe(0);
    }
  });
});
