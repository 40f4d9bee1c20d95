/** Files that cannot run get a cause and a repair, and faults get a cause, an address and a line. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bootGuest } from '../memory/support';
import { assembleOrThrow, runElf, runSource } from '../support/machine';

const GOOD = assembleOrThrow('_start: li a0, 7\n li a7, SYS_exit\n ecall\n .data\n .word 1');

const PAGE = 4096;

function patched(changes: Record<number, number>): Uint8Array {
  const elf = Uint8Array.from(GOOD);
  for (const [offset, byte] of Object.entries(changes)) elf[Number(offset)] = byte;
  return elf;
}

/** The program with its headers moved to the end, and so many more, each of which maps the file's start. */
function withExtraSegments(program: Uint8Array, count: number, firstAddress: number) {
  const old = Buffer.from(program);
  const own = old.subarray(old.readUInt32LE(28)).subarray(0, 32 * old.readUInt16LE(44));
  const [LOAD, READABLE, size] = [1, 4, 4];
  const extra = Array.from({ length: count }, (_, index) => {
    const address = firstAddress + 2 * PAGE * index;
    return new Uint8Array(Uint32Array.of(LOAD, 0, address, address, size, size, READABLE, PAGE).buffer);
  });
  const elf = Buffer.concat([old, own, ...extra]);
  elf.writeUInt32LE(old.length, 28);
  elf.writeUInt16LE(own.length / 32 + count, 44);
  return elf;
}

describe('the loader', () => {
  const firstHeader = new DataView(GOOD.buffer, GOOD.byteOffset).getUint32(28, true);

  it.each([
    ['64-bit', patched({ 4: 2 }), /64-bit.*-march=rv32ima/],
    ['x86-64', patched({ 4: 2, 18: 62 }), /x86-64, not RISC-V/],
    ['compressed', patched({ 36: 1 }), /compressed instructions.*-march=rv32ima/],
    ['hard float', patched({ 36: 4 }), /floating-point.*-mabi=ilp32/],
    ['position-independent', patched({ 16: 3 }), /dynamically linked.*-static/],
    ['with an interpreter', patched({ [firstHeader]: 3 }), /dynamically linked.*-static/],
    ['an object file', patched({ 16: 1 }), /object file.*link it/],
    ['cut in its header', GOOD.slice(0, 30), /truncated.*again/],
    ['cut in its code', GOOD.slice(0, firstHeader + 66), /truncated.*again/],
    ['wrong about the size of a header', patched({ 42: 33 }), /headers are damaged/],
    ['all program headers', patched({ 44: 255, 45: 255 }), /truncated.*again/],
    ['in kernel memory', patched({ [firstHeader + 11]: 0x90 }), /outside user memory/],
    ['text', new TextEncoder().encode('hello'), /not an ELF program/],
    ['a script with no interpreter', new TextEncoder().encode('#!/bin/perl\n'), /interpreter.*#!\/bin\/sh/],
    ['empty', new Uint8Array(), /not an ELF program/],
  ])('refuses a file that is %s', (_, elf, message) => {
    const { status, stderr } = runElf(elf);
    expect(status).toBe(125);
    expect(stderr).toMatch(message);
  });

  it('maps thousands of segments, and takes time over them', () => {
    const [count, first] = [5000, 0x1000000];
    const last = first + 2 * PAGE * (count - 1);
    const program = assembleOrThrow(`_start: li t0, ${last}\n lbu a0, 1(t0)\n li a7, SYS_exit\n ecall`);
    const elf = withExtraSegments(program, count, first);
    expect(runElf(elf).status).toBe('\x7fELF'.charCodeAt(1));
    expect(runElf(elf, { maxCycles: 100 * count }).status).toBe(124);
  });

  it('refuses more segments than an address space has areas', () => {
    const { status, stderr } = runElf(withExtraSegments(GOOD, 65_000, 0x1000000));
    expect(status).toBe(125);
    expect(stderr).toMatch(/memory/);
  });

  it('does not quote a source that the user may not read', () => {
    const source = `
main:   open_file s1, "/tmp/a.s", O_CREAT|O_WRONLY, 0600
        put     s1, "secret"
        sys     setuid, 1000
        string  path, "/tmp/a.s"
        try     execve, path
        quit`;
    expect(bootGuest(source, { root: true }).finish()).toMatchObject({ stdout: 'EACCES\n', stderr: '' });
  });

  it('survives any damage to the headers, and leaks nothing', () => {
    const damage = fc.dictionary(fc.nat(firstHeader + 64).map(String), fc.nat(255), {
      minKeys: 1,
      maxKeys: 3,
    });
    const property = fc.property(damage, (changes) => {
      expect(runElf(patched(changes), { maxCycles: 100_000, memory: 4 << 20 }).status).toBeTypeOf('number');
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('a fault', () => {
  it.each([
    ['lw a0, 8(zero)', 139, 'SIGSEGV: load from unmapped address 0x00000008'],
    ['sw a0, (ra)', 139, 'SIGSEGV: store to read-only address 0x0001'],
    ['lw a0, -4(zero)', 139, 'SIGSEGV: load from kernel address 0xfffffffc'],
    ['sret', 132, 'SIGILL: privileged instruction sret in user mode'],
    ['.word -1', 132, 'SIGILL: illegal instruction 0xffffffff'],
    ['ebreak', 133, 'SIGTRAP: breakpoint'],
    ['amoadd.w a0, a0, (t0)', 135, 'SIGBUS: atomic access to misaligned address 0x00000002'],
    ['div a0, a0, zero', 136, 'SIGFPE: division by zero'],
  ])('in `%s` gives status %d and names its line', (instruction, status, cause) => {
    const result = runSource(`main: li t0, 2\n  ${instruction}\n ret`, { trapDivide: true });
    expect(result.status).toBe(status);
    expect(result.stderr.split('\n')[0]).toMatch(
      new RegExp(`^test.s:2: .*${cause}.*, at pc 0x0001\\w{4} <main\\+4>$`),
    );
    expect(result.stderr).toContain(`2 | ${instruction}`);
  });

  it('in the library names the line that called it', () => {
    expect(runSource('main: li a0, 4\n call print_string').stderr).toContain('the last call was at test.s:2');
  });

  it('from endless recursion is called a stack overflow', () => {
    expect(runSource('main: addi sp, sp, -1024\n sw ra, (sp)\n call main').stderr).toContain(
      'stack overflow',
    );
  });
});
