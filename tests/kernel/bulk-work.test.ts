/** Work that a program can make enormous takes simulated time, or `--max-cycles` would never come. */
import { expect, test } from 'vitest';
import { PageClock } from '../../kernel/memory/page-out';
import { bootGuest, collect, MIB } from '../memory/support';

/** Uncharged, each call below takes fewer cycles than this. */
const LONG = 5000;

/** The cycles that `work` takes, between two calls of getppid. */
function cyclesOf(setup: string, work: string): number {
  const machine = bootGuest(`main: ${setup}\n sys getppid\n ${work}\n sys getppid\n quit\n${DATA}`);
  const calls = collect(machine, ['syscall']);
  expect(machine.finish().status).toBe(0);
  const [before, after] = calls.filter(({ name }) => name === 'getppid');
  return after.cycle - before.cycle;
}

const DATA = `
        string  path, "/tmp/f.s"
        string  numbered, "/tmp/%d"
        words   no_time, 0, 0, 0, 0`;

const repeat = (count: number, body: string) =>
  `li s7, ${count}\n8: ${body}\n addi s7, s7, -1\n bnez s7, 8b\n`;

const EMPTY_FILE = 'keep s1, openat, AT_FDCWD, path, O_RDWR|O_CREAT, 0777\n';
const LARGE_FILE = `${EMPTY_FILE} sys ftruncate, s1, ${2 * MIB}\n`;

/** So many areas, from s1 up: every other page of a mapping is made read-only. */
const areas = (count: number) => `map s1, ${count}*PAGE\n mv s2, s1
  ${repeat(count / 2, 'sys mprotect, s2, PAGE, PROT_READ\n li t0, 2*PAGE\n add s2, s2, t0')}`;

/** 64 MiB from s1 up, with one page in each of its page tables. */
const SPARSE = `map s1, ${64 * MIB}\n mv s2, s1
  ${repeat(16, `sw zero, 0(s2)\n li t0, ${4 * MIB}\n add s2, s2, t0`)}`;

/** A source of one line, so many times. */
const source = (line: string, count = 1) => `${EMPTY_FILE} ${repeat(count, `put s1, "${line}\\n"`)}`;
/** The new program's first call is the second mark, and it ends with status 0. */
const MARK_AND_EXIT = '_start: li a7, SYS_getppid; ecall; li a0, 0; li a7, SYS_exit; ecall';
const runSource = (line: string, count?: number): [string, string] => [
  `${source(line, count)} put s1, "${MARK_AND_EXIT}"`,
  'sys execve, path',
];

test.each<[string, string, string]>([
  ['growing a file', EMPTY_FILE, `sys ftruncate, s1, ${2 * MIB}`],
  ['writing past a hole', EMPTY_FILE, `sys pwrite, s1, path, 1, ${2 * MIB}`],
  ['mapping a large file', LARGE_FILE, `sys mmap, 0, ${2 * MIB}, PROT_READ, MAP_PRIVATE, s1`],
  [
    'running a large file',
    `open_file s1, "/tmp/f", O_RDWR|O_CREAT, 0777\n sys ftruncate, s1, ${2 * MIB}\n string plain, "/tmp/f"`,
    'sys execve, plain',
  ],
  ['assembling a long source', ...runSource(`#${'-'.repeat(999)}`, 80)],
  ['assembling many repetitions', ...runSource('.rept 5500; nop; .endr')],
  ['assembling a large program', ...runSource('.data; .fill 300000, 1, 1; .text')],
  ['going through many areas', areas(1000), 'sys msync, s1, 1000*PAGE'],
  ['protecting many pages', SPARSE, `sys mprotect, s1, ${64 * MIB}, PROT_READ`],
  ['unmapping many pages', SPARSE, `sys munmap, s1, ${64 * MIB}`],
  ['discarding many pages', SPARSE, `sys madvise, s1, ${64 * MIB}, MADV_DONTNEED`],
  ['counting many pages', `${SPARSE} open_file s1, "/proc/self/smaps"`, 'sys read, s1, scratch, 1'],
  ['writing many buffers', 'map s2, 2*PAGE', 'sys writev, 1, s2, 1024'],
  ['forking many areas', areas(2000), 'child\n end_child'],
  ['searching many areas for a gap', areas(30_000), 'map s1'],
  [
    'reading a long file of /proc',
    `${areas(2000)} open_file s1, "/proc/self/maps"`,
    'sys read, s1, scratch, 1',
  ],
  [
    'polling many descriptors',
    `map s2, 2*PAGE\n invoke memset, s2, -1, 2*PAGE`,
    'sys ppoll, s2, 1000, no_time',
  ],
  ['signalling many processes', `${repeat(1000, 'child\n end_child')} nap 50`, 'sys kill, 0, 0'],
  [
    'listing a large directory',
    `${repeat(1000, 'invoke snprintf, scratch, 20, numbered, s7\n sys mkdirat, AT_FDCWD, scratch')}
      open_file s1, "/tmp"\n map s2, 8*PAGE\n invoke memset, s2, 0, 8*PAGE`,
    'sys getdents, s1, s2, 8*PAGE',
  ],
  [
    'following a long link',
    `string long, "${'./'.repeat(2000)}"\n sys symlinkat, long, AT_FDCWD, path`,
    'sys chdir, path',
  ],
  [
    'refusing a long argument',
    'map s2, 40*PAGE\n invoke memset, s2, 1, 40*PAGE\n poke scratch, s2',
    'sys execve, path, scratch',
  ],
  [
    'reading a long line',
    `${EMPTY_FILE} sys ftruncate, s1, 6000\n sys dup3, s1, 0`,
    'arguments scratch, 1\n li a7, 8\n ecall',
  ],
])('%s takes time', (_, setup, work) => {
  expect(cyclesOf(setup, work)).toBeGreaterThan(LONG);
});

test('the page clock takes time to pass areas that have no pages, such as a fork bomb leaves', () => {
  const count = 4000;
  const machine = bootGuest(`main: ${areas(count)} hang`, { maxCycles: 1 });
  machine.advance(100);
  const { memory, processors } = machine.kernel;
  const clock = new PageClock(memory);
  clock.findFrames(Infinity);
  const before = processors.now;
  expect(clock.findFrames(1)).toBe(0);
  expect(processors.now - before).toBeGreaterThan(count);
  machine.finish();
});
