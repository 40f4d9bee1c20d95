/** The assembler among the other tools: GCC's output goes in, and qemu and binutils take what comes out. */
import { describe, expect, it } from 'vitest';
import { disassemble, readDebugInfo } from '../../asm';
import { readElf } from '../../asm/elf/reader';
import { assembleProgram } from '../../shell/toolchain';
import { build, loadedImage, readCase } from '../asm/support';
import { gnu, gnuAssemble, gnuCompile, inScratchFolder, runOnQemu } from './support/gnu';

/** Has a jump table, function pointers, every kind of static storage, and variables named like registers. */
const C_PROGRAM = String.raw`
static long call(long number, long a, long b, long c) {
  register long a0 asm("a0") = a, a1 asm("a1") = b, a2 asm("a2") = c, a7 asm("a7") = number;
  asm volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
  return a0;
}
int s1 = 3, t0, fp[600];
static short counts[40];
long long wide = 0x123456789abcLL;
const char *const names[] = {"zéro\t", "one \"#;", "two\\"};
struct { char tag; int *where; double ratio; } record = {'r', &fp[599], 1.5};
extern int absent(void) __attribute__((weak));
static void put(const char *text) { while (*text) call(64, 1, (long)text++, 1); }
static void number(unsigned n) { char digit[2] = {'0' + n % 10}; if (n > 9) number(n / 10); put(digit); }
__attribute__((noinline)) int choose(int n) {
  switch (n) { case 0: return s1; case 1: return t0++; case 2: return counts[n] += 7; case 3: return wide >> 40;
               case 4: return *record.where; case 5: return record.tag; default: return -n; }
}
int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
int (*volatile pointer)(int) = fibonacci;
int main(void) {
  int total = 0;
  fp[599] = 1000;
  for (int i = 0; i < 7; i++) total += choose(i);
  for (int i = 0; i < 3; i++) put(names[i]);
  number(total + __atomic_fetch_add(&t0, 1, __ATOMIC_SEQ_CST) + (absent ? 1 : 0));
  return pointer(10);
}
void _start(void) { call(93, main(), 0, 0); }
`;
// 3 + 0 + 7 + 0x12 + 1000 + 'r' - 6, and then t0, which is 1.
const C_RESULT = { status: 55, signal: null, stdout: 'zéro\tone "#;two\\1137' };

function linkWithRuntime(content: string | Uint8Array) {
  const result = assembleProgram([{ path: 'program.s', content }]);
  expect(result.diagnostics).toEqual([]);
  return result.ok ? result.elf : new Uint8Array();
}

describe('gcc -S', () => {
  const levels = ['-O0', '-O1', '-O2', '-O3', '-Os', '-Og'].flatMap((level) => [level, `${level} -g`]);
  const variants = [
    '-mcmodel=medany',
    '-mcmodel=medany -mexplicit-relocs',
    '-fPIC',
    '-fcommon',
    '-g3 -gdwarf-4',
    '-ffunction-sections -fdata-sections',
    '-fverbose-asm -funwind-tables',
    '-funroll-all-loops',
  ].map((flags) => `-O2 ${flags}`);

  it.each([...levels, ...variants])('%s assembles and runs', (flags) => {
    const assembly = gnuCompile(C_PROGRAM, ['-S', ...flags.split(' ')]);
    expect(runOnQemu(linkWithRuntime(assembly))).toEqual(C_RESULT);
  });

  it.each(['-O0', '-O2', '-Os'])('%s finds the routines that the compiler calls unasked', (level) => {
    const source = String.raw`
      int printf(const char *, ...);
      struct row { int cells[60]; } first = {{1, 2, 3}}, second;
      volatile long long wide = -6000000000;
      int main(int count) {
        struct row empty = {0};
        second = count ? first : empty;
        for (int i = 0; i < 50 * count; i++) second.cells[i] = second.cells[i + 1];
        printf("plain\n");
        printf("%d %d %d", second.cells[1], (int)(wide / 7 >> count), __builtin_popcountll(-wide));
        printf("\n");
        return 0;
      }`;
    const elf = linkWithRuntime(gnuCompile(source, ['-S', level]));
    expect(runOnQemu(elf).stdout).toBe('plain\n3 -428571429 12\n');
  });

  it('with -g credits instructions to the C source', () => {
    const info = readDebugInfo(linkWithRuntime(gnuCompile(C_PROGRAM, ['-S', '-g'])));
    const line = C_PROGRAM.split('\n').findIndex((text) => text.startsWith('int fibonacci')) + 1;
    expect(info.lineAt(info.addressOf('fibonacci') ?? 0)).toEqual({ file: 'program.c', line });
  });
});

describe('under qemu', () => {
  it.each(['expressions.s', 'spellings.s'])('%s exits as its heading says', (name) => {
    const source = readCase(name);
    expect(runOnQemu(linkWithRuntime(source)).status).toBe(Number(/# exit: (\d+)/.exec(source)?.[1]));
  });

  it.each([
    ['main gets argc and returns the status', 'main: addi a0, a0, 40; ret', 42],
    ['main gets argv', 'main: lw a0, 4(a1); lbu a0, 0(a0); ret', 'x'.charCodeAt(0)],
    ['main runs off its end', 'main: li a0, 9', 0],
    ['the first instruction runs off the end', '.string "abc"; li a0, 9', 0],
    ['the end is followed by the library', 'li a0, 9; j 1f; call exit; 1:', 0],
    [
      'there is nothing but .bss',
      '.bss; x: .zero 9000; .text; lw a0, x + 8996; addi a0, a0, 5; call exit',
      5,
    ],
    [
      'data has an address of its own',
      '.data 0x10010000; .word 6; .text 0x400000; lw a0, 0x10010000; call exit',
      6,
    ],
    [
      'data is aligned beyond a page',
      '.data; .balign 65536; x: .word 8; .bss; .zero 4; .text; lw a0, x; call exit',
      8,
    ],
  ])('%s', (_, source, status) => {
    expect(runOnQemu(linkWithRuntime(source), ['x']).status).toBe(status);
  });

  it('faults rather than running from _start into the library', () => {
    expect(runOnQemu(linkWithRuntime('_start: j 1f; call exit; 1:')).signal).toBe('SIGILL');
  });
});

describe('binutils', () => {
  const source = '.globl _start\n_start: la a0, x\n\n  nop\n  ret\n.data\nx: .word 1\n.bss\n.zero 8\n';

  it('places sections where ld does', () => {
    expect(loadedImage(build(source).elf).contents.slice(0, 2)).toEqual(
      loadedImage(gnuAssemble([source])).contents.slice(0, 2),
    );
  });

  it('reads our symbols and lines without complaint', () => {
    inScratchFolder({ program: build(source).elf }, (folder) => {
      expect(gnu('objdump', ['-dl', 'program'], folder).match(/test\.s:\d+/g)).toEqual([
        'test.s:2',
        'test.s:4',
        'test.s:5',
      ]);
      expect(gnu('nm', ['program'], folder)).toMatch(/T _start\n.* d x\n/);
      expect(gnu('readelf', ['--all', '--debug-dump', '--lint', 'program'], folder)).not.toMatch(
        /warning|error/i,
      );
    });
  });

  it.each([2, 3, 4, 5])("agrees with addr2line on GCC's DWARF %i", (version) => {
    const elf = gnuCompile(C_PROGRAM, ['-O1', `-gdwarf-${version}`, `-Wa,--gdwarf-${version}`]);
    const [{ address, size }] = readElf(elf).sections;
    const addresses = Array.from({ length: size / 4 }, (_, index) => address + 4 * index);
    const expected = inScratchFolder({ elf }, (folder) =>
      gnu('addr2line', ['-s', '-e', 'elf', ...addresses.map((at) => at.toString(16))], folder),
    );
    const info = readDebugInfo(elf);
    const places = addresses.map((at) => `${info.lineAt(at)?.file}:${info.lineAt(at)?.line}`);
    expect(places).toEqual(expected.match(/^\S+/gm));
  });
});

describe("disassembly of GCC's executables", () => {
  it('with thread-local variables assembles back to the same bytes', () => {
    const source =
      '__thread int set = 5, unset; int plain = 7; int _start(void) { return set + unset + plain; }';
    const elf = gnuCompile(source, ['-Wl,--no-relax']);
    const stored = (file: Uint8Array) => loadedImage(file).contents.filter(({ bytes }) => bytes);
    expect(stored(linkWithRuntime(disassemble(elf)))).toEqual(stored(elf));
  });

  it.each(['-O0', '-O2 -s', '-O2 -funwind-tables', '-Os -Wl,-Ttext=0x400000'])(
    '%s assembles back and runs',
    (flags) => {
      const elf = gnuCompile(C_PROGRAM, ['-Wl,--no-relax', ...flags.split(' ')]);
      const again = linkWithRuntime(disassemble(elf));
      expect(loadedImage(again)).toEqual(loadedImage(elf));
      expect(runOnQemu(again)).toEqual(C_RESULT);
    },
  );
});
