/** Names that programs expect from a compiler, a C library or another Linux, and what to use here. */

const clone = 'SYS_clone, or call fork';

/** The older system calls that rv32 never had, and what stands for each. */
const OLD_CALLS = new Map(
  Object.entries({
    fork: clone,
    vfork: clone,
    wait: 'SYS_waitid, or call wait',
    wait4: 'SYS_waitid, or call waitpid',
    waitpid: 'SYS_waitid, or call waitpid',
    exec: 'SYS_execve, or call exec',
    sleep: 'SYS_clock_nanosleep, or call sleep',
    nanosleep: 'SYS_clock_nanosleep, or call sleep_ms',
    yield: 'SYS_sched_yield',
    nice: 'SYS_setpriority, or call nice',
    alarm: 'SYS_setitimer, or call alarm',
    pause: 'SYS_rt_sigsuspend, or call pause',
    signal: 'SYS_rt_sigaction, or call signal',
    sigaction: 'SYS_rt_sigaction',
    sigprocmask: 'SYS_rt_sigprocmask',
    sigsuspend: 'SYS_rt_sigsuspend',
    open: 'SYS_openat, or call open',
    creat: 'SYS_openat, or call open',
    pipe: 'SYS_pipe2, or call pipe',
    dup2: 'SYS_dup3, or call dup2',
    lseek: 'SYS_llseek',
    stat: 'SYS_statx',
    fstat: 'SYS_statx',
    mkdir: 'SYS_mkdirat',
    unlink: 'SYS_unlinkat',
    poll: 'SYS_ppoll',
    select: 'SYS_pselect6',
    sbrk: 'SYS_brk',
    time: 'SYS_clock_gettime',
    gettimeofday: 'SYS_clock_gettime',
    getpgrp: 'SYS_getpgid',
    getrlimit: 'SYS_prlimit64',
    setrlimit: 'SYS_prlimit64',
  }),
);

const noLibrary = (instead: string): string => `there is no C library here; ${instead}`;

const OTHERS: readonly (readonly [names: RegExp, hint: string])[] = [
  [
    /^__\w+[sdt]f(\d|[sd]i)?$/,
    'the compiler expects this from libgcc, for floating point; link with gcc, or use integers',
  ],
  [/^__(atomic|sync)_\w+_[128]$/, 'this CPU has atomic instructions for 32-bit words only; use an int'],
  [/^((m|c|re)alloc|free)$/, noLibrary('reserve memory with .space, or get it from SYS_brk or SYS_mmap2')],
  [/^(scanf|f?gets|getchar)$/, noLibrary('use read_int, read_line or read_char')],
  [/^(fprintf|fputs|fwrite|stdout|stderr)$/, noLibrary('use dprintf or write, with descriptor 1 or 2')],
  [/^sprintf$/, noLibrary('use snprintf')],
  [/^atoi$/, noLibrary('use parse_int')],
  [/^(u|nano)sleep$/, noLibrary('use sleep_ms')],
  [/^pthread_/, noLibrary('use thread_create, thread_join, mutex_lock and their kin')],
];

export function absentNameHint(name: string): string | undefined {
  const call = /^(?:SYS|__NR)_(\w+)$/.exec(name)?.[1] ?? '';
  if (OLD_CALLS.has(call)) return `Linux on rv32 has no ${call} call; use ${OLD_CALLS.get(call)}`;
  if (name.startsWith('__NR_')) return `the numbers of system calls are named as in SYS_${call}`;
  return OTHERS.find(([names]) => names.test(name))?.[1];
}
