/**
 * Writes endless programs of random instructions and random system calls with wild arguments. A foreman keeps
 * starting workers, which run round a ring of random pieces. A fault sends a worker to another piece.
 */
import { SeededRandom } from '../../cpu/random';
import * as flags from '../../kernel/abi/flags';
import { SYSCALLS, type SyscallSpec } from '../../kernel/abi/syscalls';
import { POLICIES } from '../../kernel/sched/policies/names';

const { Clone } = flags;
const THREAD = Clone.CLONE_VM | Clone.CLONE_SIGHAND | Clone.CLONE_THREAD | Clone.CLONE_FILES;
const CLONES = [
  17,
  17,
  0,
  THREAD,
  THREAD,
  THREAD | Clone.CLONE_CHILD_CLEARTID,
  Clone.CLONE_VM | 17,
  Clone.CLONE_VFORK | 17,
  Clone.CLONE_VM | Clone.CLONE_VFORK | 17,
  Clone.CLONE_PARENT | Clone.CLONE_FS,
  Clone.CLONE_PIDFD | 17,
];
const PATHS = `/tmp /tmp/a /tmp/a /tmp/b /tmp/a/b /dev/shm/a a b . .. /dev/disk /dev/zero /dev/tty /dev/stdout
  /proc /proc/self/stat /proc/self/status /proc/self/smaps /proc/self/task /proc/self/models /proc/self/exe
  /proc/9/status /proc/10/strace-f /proc/sched_debug /proc/tables /proc/batch /proc/exits /proc/iosched
  /bin/hello /bin/ps /bin/cat /bin/sh`.split(/\s+/);
/** So many of those, at the start, can be made and removed. */
const WRITABLE_PATHS = 8;
/** Each program favours a few of these, so that calls meet the objects that other calls have made. */
const THEMES = [
  /clone|waitid|^exit$|setpgid|setsid|prctl|pidfd/,
  /futex|clone|robust|tid_address/,
  /kill|sig(?!return)|timer/,
  /pipe|dup|^read|^write|poll|select|fcntl|close/,
  /at2?$|chdir|truncate|^p?write|seek|getdents|mmap/,
  /sched_(set|use|declare|yield)|priority|clone/,
  /^m[a-z]+2?$|brk|clone/,
  /^suspend|resume|batch|kill|clone/,
  /port_|clone|close|kill/,
];
/** The major opcodes of RV32IMA, but for the jumps, and then the four that are left for custom use. */
const OPCODES = [
  0x03, 0x0f, 0x13, 0x13, 0x17, 0x23, 0x2f, 0x33, 0x33, 0x37, 0x63, 0x73, 0x0b, 0x2b, 0x5b, 0x7b,
];
const EDGES = ['-1', '0x7fffffff', '0x80000000', '0xfffff000', '0x10000000', '4096', 'data + 1', 'main'];
/** Small numbers, which are valid as times, pids, masks, limits and actions. */
const DATA_WORDS = 256;
const ARENA = 0x40000000;
/** Where a handler finds the interrupted pc in its third argument. */
const SAVED_PC = 160;

const call = (name: string, ...args: (string | number)[]) =>
  [...args.map((value, index) => `la a${index}, ${value}`), `li a7, SYS_${name}`, 'ecall'].join('\n');

/** With `ballast`, so many bytes are kept in use between the calls, and pages are sent to swap at random. */
export function grinderProgram(seed: number, pieces: number, ballast = 0): string {
  const random = new SeededRandom(seed);
  const below = (limit: number) => random.next() % limit;
  const choose = <Item>(items: readonly Item[]) => items[below(items.length)];
  const anywhere = () => `piece${below(pieces)}`;
  const arenaPage = () => `${ARENA + 4096 * below(8)}`;
  const pointer = () =>
    choose([
      `data + ${4 * below(DATA_WORDS)}`,
      `data + ${4 * below(4)}`,
      'action',
      'short_time',
      arenaPage(),
      '0',
    ]);

  const byName: Record<string, () => string> = {
    stack: () => choose(['0', '0', 'stack_top']),
    entry: () => choose(['port', 'port', anywhere()]),
    policy: () => `policy${below(POLICIES.length)}`,
    settings: () => choose(['0', 'settings']),
    vectors: () => 'vectors',
    advice: () => choose(['MADV_DONTNEED', 'MADV_PAGEOUT']),
    milliseconds: () => `${below(8) === 0 ? 0 : 1 + below(5)}`,
    address: () => choose([arenaPage(), arenaPage(), 'data']),
    length: () => `${4096 * below(8)}`,
    size: () => choose(['8', '8', '64']),
    count: () => `${choose([1, 2, below(12), below(9000)])}`,
    fd: () => `${choose([3, 4, 5, 6, 6, 7, below(12)])}`,
    high: () => '0',
    burst: () => `${below(3000)}`,
    period: () => `${choose([0, below(9000)])}`,
    deadline: () => `${choose([0, below(9000)])}`,
  };
  const byKind: Record<string, () => string> = {
    path: () => `path${below(choose([WRITABLE_PATHS, PATHS.length]))}`,
    strings: () => choose(['0', 'words']),
    clone: () => `${choose(CLONES)}`,
    dirfd: () => choose(['-100', '-100', '-100', '7']),
    signal: () => `${choose([0, 9, 10, 14, 17, 18, 18, 19, 20, 34, 35, below(65)])}`,
    open: () => `${choose([0, 2, 0x42, 0x242, 0x442, 0x802])}`,
    futex: () => `${below(14) | choose([0, 128])}`,
    timespec: () => 'short_time',
    mode: () => '0x1ff',
    hex: () => choose(['0', '0', '1']),
    int: () => `${choose([0, below(4), below(12)])}`,
  };

  /** s4 is the worker's first pid, and s5 the last result that was not an error. */
  function load({ name, kind }: SyscallSpec['parameters'][number], index: number): string {
    const register = `a${index}`;
    if (below(12) === 0) return `la ${register}, ${choose([`${random.next()}`, ...EDGES])}`;
    if (below(name === 'fd' ? 3 : 16) === 0) return `mv ${register}, s5`;
    if (/^(pid|tid|pgid|who)$/.test(name) && below(3) > 0) return `addi ${register}, s4, ${below(5) - 1}`;
    const group = (flags as Record<string, Record<string, number>>)[kind];
    if (!group) return `la ${register}, ${(byName[name] ?? byKind[kind] ?? pointer)()}`;
    const values = Object.values(group);
    const likely = kind === 'MapFlag' ? choose([1, 2]) | choose([0, 0x20, 0x30]) : choose(values);
    return `la ${register}, ${likely | (below(3) === 0 ? choose(values) : 0)}`;
  }

  const hasPolicy = seed % 4 >= 2;
  const themes = [choose(THEMES), choose(THEMES), choose(THEMES)];
  const favoured = SYSCALLS.filter(({ name }) => themes.some((theme) => theme.test(name)));
  function piece(): string {
    if (below(8) === 0) return `.word ${((random.next() & ~0x7f) | choose(OPCODES)) >>> 0}`;
    if (ballast > 0 && below(12) === 0) return choose(['call page_out', 'call use_ballast']);
    const { name, parameters } = choose(below(2) === 0 ? favoured : SYSCALLS);
    if (/^exit|sigreturn|execve/.test(name) && below(4) > 0) return 'nop';
    return [...parameters.map(load), call(name), 'blez a0, 1f', 'mv s5, a0', '1:'].join('\n');
  }

  const list = (length: number, item: (index: number) => string | number, between = ', ') =>
    Array.from({ length }, (_, index) => item(index)).join(between);
  return `
main:   mv s6, a0
        li s0, 64
1:      la a1, action               # catch every signal: the faults with scatter, and the rest with a return
        li t0, 12
        bge s0, t0, 2f
        la a1, on_fault
2:      mv a0, s0
        li a2, 0
        li a3, 8
        ${call('rt_sigaction')}
        addi s0, s0, -1
        bnez s0, 1b
        ${call('mmap2', ARENA, 4 * 4096, 7, `${choose(['MAP_SHARED', 'MAP_PRIVATE'])} | MAP_ANONYMOUS | MAP_FIXED`, -1, 0)}
        ${call('chdir', 'path0')}
        ${call('pipe2', 'data', 0)}
        ${call('port_create', 'port', 'stack_top')}
        ${call('openat', -100, 'path3', 'O_RDWR | O_CREAT', 0o777)}
        ${call('openat', -100, 'path0', 'O_DIRECTORY', 0)}
        li t0, 3
        beq s6, t0, worker
        ${hasPolicy ? call('sched_use', byName.policy(), byName.settings()) : ''}
foreman:
        ${call('clone', 'SIGCHLD', 0)}
        beqz a0, ${hasPolicy ? 'again' : 'worker'}
        ${call('clock_nanosleep', 'CLOCK_MONOTONIC', 0, 'pause', 0)}
1:      ${call('waitid', 'P_ALL', 0, 'info', 'WEXITED | WNOHANG | __WALL', 0)}
        bnez a0, 2f
        lw t0, info
        bnez t0, 1b
2:      addi s0, s0, 1
        andi t0, s0, 15
        bnez t0, foreman
        ${call('kill', -1, 'SIGKILL')}
        j foreman

# A policy takes only new programs, so this one is run again, with three words to mean a worker.
again:  ${call('sched_declare', byName.burst(), byName.period(), byName.deadline(), below(4))}
        ${call('execve', 'self', 'three_words', 0)}
worker: ${call('setpgid', 0, 0)}
        ${call('setitimer', 'ITIMER_REAL', 'often', 0)}
        ${call('getpid')}
        mv s4, a0
        call some_piece
        jr t1
${list(pieces, (index) => `piece${index}: ${piece()}`, '\n')}
        j piece0

some_piece:
        rdcycle t0
        li t1, 251
        remu t0, t0, t1
        slli t0, t0, 2
        la t1, places
        add t1, t1, t0
        lw t1, (t1)
        ret
scatter: mv t2, ra
        call some_piece
        sw t1, ${SAVED_PC}(a2)
        jr t2
handler: ret
port:   ${piece()}
        ${piece()}
        ${call('port_return')}
        j port
page_out:
        la t0, data
        .irp register, t0, sp
        srli a0, \\register, 12
        slli a0, a0, 12
        li a1, 4096
        li a2, MADV_PAGEOUT
        ${call('madvise')}
        .endr
        ret
use_ballast:
        la t0, ballast
        li t1, 24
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
stack_top:
info:   .zero 128
        .data
places: .word ${list(251, anywhere)}
on_fault: .word scatter, 0, 0, 0
pause:  .word 0, 0, ${ballast > 0 ? 20_000_000 : 2_000_000}, 0
often:  .word 0, 700, 0, 700
settings: .word ${100 + below(2000)}, ${100 + below(2000)}, ${below(5)}, ${below(1000)}, ${below(2) * below(4)}
words:  .word ${list(2, byKind.path)}, 0
three_words: .word self, self, self, 0
vectors: .word ${list(12, () => `${pointer()}, ${byName.count()}`)}
action: .word handler, 0, 0, 0, 0, 0, 0, 0
short_time: .word 0, 0, 200000, 0, 0, 0, 300000, 0
data:   .word ${list(DATA_WORDS, () => choose([0, 0, 0, 1, below(12), below(100000)]))}
        .zero 4096
self:   .string "/proc/self/exe"
${PATHS.map((path, index) => `path${index}: .string "${path}"`).join('\n')}
${POLICIES.map(({ name }, index) => `policy${index}: .string "${name}"`).join('\n')}`;
}
