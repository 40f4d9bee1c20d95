/** Writes programs that make random system calls with wild arguments, from many tasks. */
import { SeededRandom } from '../../cpu/random';
import * as flags from '../../kernel/abi/flags';
import { SYSCALLS } from '../../kernel/abi/syscalls';

const { Clone } = flags;
const THREAD = Clone.CLONE_VM | Clone.CLONE_SIGHAND | Clone.CLONE_THREAD | Clone.CLONE_FILES;
const CLONES = [
  17,
  17,
  0,
  THREAD,
  THREAD | Clone.CLONE_CHILD_CLEARTID,
  Clone.CLONE_VM | 17,
  Clone.CLONE_VFORK | 17,
  Clone.CLONE_PARENT | Clone.CLONE_FS,
  Clone.CLONE_PIDFD | 17,
];
const PATHS = [
  '/tmp',
  '/tmp/a',
  '/tmp/a/b',
  'a',
  '..',
  '/dev/disk',
  '/dev/zero',
  '/dev/tty',
  '/dev/stdout',
  '/proc/self/stat',
  '/proc/5/status',
  '/proc/6/strace-f',
  '/proc/self/maps',
  '/proc/sched_debug',
  '/proc/self/exe',
  '/bin/hello',
];
/** Small numbers, which are valid as times, pids, masks, limits and actions. */
const DATA_WORDS = 256;

/** With `ballast`, so many bytes are kept in use between the calls, and pages are sent to swap at random. */
export function grinderProgram(seed: number, calls: number, ballast = 0): string {
  const random = new SeededRandom(seed);
  const below = (limit: number) => random.next() % limit;
  const choose = <Item>(items: readonly Item[]) => items[below(items.length)];
  const pointer = () =>
    choose([`data + ${4 * below(DATA_WORDS)}`, `data + ${4 * below(4)}`, 'action', 'short_time', '0']);
  const wild = () =>
    choose([`${random.next()}`, '-1', '0x7fffffff', '0x80000000', 'data + 1', '0x77fe0000', '4096', 'main']);

  function argument({ name, kind }: { name: string; kind: string }): string {
    if (below(12) === 0) return wild();
    const group = (flags as Record<string, Record<string, number>>)[kind];
    if (group) return `${choose(Object.values(group)) | (below(3) === 0 ? choose(Object.values(group)) : 0)}`;
    if (name === 'stack') return '0';
    if (name === 'advice') return choose(['MADV_DONTNEED', 'MADV_PAGEOUT']);
    if (name === 'milliseconds') return `${below(8) === 0 ? 0 : 1 + below(20)}`;
    if (name === 'address' && below(3) === 0) return `${0x77fe0000 + 4096 * below(16)}`;
    const choices: Record<string, () => string> = {
      path: () => `path${below(PATHS.length)}`,
      clone: () => `${choose(CLONES)}`,
      dirfd: () => choose(['-100', '-100', '3']),
      signal: () => `${choose([0, 10, 14, 17, 18, 18, 19, 20, 34, 35, below(65)])}`,
      open: () => `${choose([0, 2, 0x42, 0x242, 0x802])}`,
      futex: () => `${below(11) | choose([0, 128])}`,
      timespec: () => 'short_time',
      mode: () => '0x1ff',
      hex: () => choose(['0', '0', '1']),
      int: () => `${name === 'size' ? choose([8, 8, 64]) : name === 'length' ? 4096 * below(8) : below(12)}`,
    };
    return (choices[kind] ?? pointer)();
  }

  const popular = SYSCALLS.filter(({ name }) =>
    /clone|futex|kill|waitid|pipe|sched_set|mmap|priority|^suspend|resume/.test(name),
  );
  const body = Array.from({ length: calls }, () => {
    const { name, parameters } = choose(below(3) === 0 ? popular : SYSCALLS);
    if (/^exit|sigreturn|execve/.test(name) && below(10) > 0) return 'nop';
    const loads = parameters.map((parameter, index) => `la a${index}, ${argument(parameter)}`);
    const pressure =
      ballast === 0 ? [] : [choose(['', '', 'call page_out', 'call page_out', 'call use_ballast'])];
    return [...pressure, ...loads, `li a7, SYS_${name}`, 'ecall'].join('\n');
  });
  return `
main:   la gp, data
        li s0, 64                   # catch every signal but the faults, and have one arrive every 3 ms
1:      mv a0, s0
        la a1, action
        li a2, 0
        li a3, 8
        li a7, SYS_rt_sigaction
        ecall
        addi s0, s0, -1
        li t0, 12
        bge s0, t0, 1b
        li a0, ITIMER_REAL
        la a1, every_3_ms
        li a7, SYS_setitimer
        ecall
${body.join('\n')}
        li a0, 0
        li a7, SYS_exit
        ecall
handler: ret
page_out:
        .irp register, gp, sp
        srli a0, \\register, 12
        slli a0, a0, 12
        li a1, 4096
        li a2, MADV_PAGEOUT
        li a7, SYS_madvise
        ecall
        .endr
        ret
use_ballast:
        la t0, ballast
        li t1, 64
1:      li t2, ${ballast + 4096}
        addi s1, s1, 2047
        addi s1, s1, 2047
        remu s1, s1, t2
        add t2, t0, s1
        sb t1, 0(t2)
        addi t1, t1, -1
        bnez t1, 1b
        ret
        .bss
ballast: .zero ${ballast + 4096}
        .data
action: .word handler, 0, 0, 0, 0, 0, 0, 0
every_3_ms: .word 0, 3000, 0, 3000
short_time: .word 0, 0, 200000, 0, 0, 0, 300000, 0
data:   .word ${Array.from({ length: DATA_WORDS }, () => choose([0, 0, 0, 1, below(12), below(100000)])).join(', ')}
        .zero 4096
${PATHS.map((path, index) => `path${index}: .string "${path}"`).join('\n')}`;
}
