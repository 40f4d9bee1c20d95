/**
 * The system-call table, with Linux's rv32 numbers. Dispatch, strace, the assembler's SYS_ names
 * and the reference page all read it. A program puts the number in a7 and arguments in a0 to a5.
 */

/**
 * A row: the number, the parameters, and what the call does. A parameter is `name` for a plain
 * integer, or `name:kind`, where a capitalised kind is a group in flags.ts.
 */
type Row = readonly [number: number, parameters: string, summary: string];

// biome-ignore format: one call a line
const TABLE = {
  getcwd: [17, 'buffer:ptr size', 'the working directory'],
  dup: [23, 'fd', 'copy a descriptor to the lowest free number'],
  dup3: [24, 'fd target flags:Open', 'copy a descriptor to a given number'],
  fcntl64: [25, 'fd command:Fcntl argument', 'duplicate a descriptor, or get or set its flags'],
  ioctl: [29, 'fd request:Ioctl argument:ptr', 'control a terminal'],
  mkdirat: [34, 'directory:dirfd path:path mode:mode', 'make a directory'],
  unlinkat: [35, 'directory:dirfd path:path flags:hex', 'remove a file or an empty directory'],
  symlinkat: [36, 'target:path directory:dirfd path:path', 'make a symbolic link'],
  linkat: [37, 'from:dirfd old:path to:dirfd new:path flags:hex', 'give a file another name'],
  ftruncate64: [46, 'fd low high', "set a file's size"],
  faccessat: [48, 'directory:dirfd path:path mode:Permission', 'check permissions'],
  chdir: [49, 'path:path', 'change the working directory'],
  fchdir: [50, 'fd', 'change the working directory to an open one'],
  openat: [56, 'directory:dirfd path:path flags:open mode:mode', 'open or create a file'],
  close: [57, 'fd', 'close a descriptor'],
  pipe2: [59, 'fds:fds flags:Open', 'make a pipe'],
  getdents64: [61, 'fd buffer:ptr size', 'list a directory'],
  llseek: [62, 'fd high low result:ptr whence:Seek', "move a file's position"],
  read: [63, 'fd buffer:out count', 'read bytes'],
  write: [64, 'fd buffer:in count', 'write bytes'],
  readv: [65, 'fd vectors:ptr count', 'read into several buffers'],
  writev: [66, 'fd vectors:ptr count', 'write from several buffers'],
  pread64: [67, 'fd buffer:out count low high', 'read at a position'],
  pwrite64: [68, 'fd buffer:in count low high', 'write at a position'],
  readlinkat: [78, 'directory:dirfd path:path buffer:out size', 'read a symbolic link'],
  fsync: [82, 'fd', "wait for a file's writes (none is ever delayed)"],
  exit: [93, 'status', 'end this thread'],
  exit_group: [94, 'status', 'end every thread of the process'],
  waitid: [95, 'type:IdType id info:ptr options:Wait usage:ptr', 'wait for a child to end, stop or continue'],
  set_tid_address: [96, 'address:ptr', 'name the word to clear and wake when this thread ends'],
  set_robust_list: [99, 'head:ptr size', 'name the locks to release when this thread ends'],
  get_robust_list: [100, 'tid head:ptr size:ptr', "read that list's address"],
  getitimer: [102, 'which:Itimer value:ptr', 'read an interval timer'],
  setitimer: [103, 'which:Itimer value:ptr old:ptr', 'set an interval timer'],
  timer_create: [107, 'clock:ClockId event:ptr id:ptr', 'make a timer that sends a signal'],
  timer_getoverrun: [109, 'id', "expiries missed while the timer's signal was pending"],
  timer_delete: [111, 'id', 'remove a timer'],
  sched_setparam: [118, 'pid parameter:ptr', 'set a real-time priority'],
  sched_setscheduler: [119, 'pid policy:Policy parameter:ptr', 'set the policy and real-time priority'],
  sched_getscheduler: [120, 'pid', 'the policy'],
  sched_getparam: [121, 'pid parameter:ptr', 'the real-time priority'],
  sched_setaffinity: [122, 'pid size mask:ptr', 'choose the CPUs that a task may use'],
  sched_getaffinity: [123, 'pid size mask:ptr', 'the CPUs that a task may use'],
  sched_yield: [124, '', 'let another task run'],
  sched_get_priority_max: [125, 'policy:Policy', "a policy's highest priority"],
  sched_get_priority_min: [126, 'policy:Policy', "a policy's lowest priority"],
  restart_syscall: [128, '', 'resume a sleep that a stop interrupted (the kernel arranges this)'],
  kill: [129, 'pid signal:signal', 'signal a process or a process group'],
  tkill: [130, 'tid signal:signal', 'signal a thread'],
  tgkill: [131, 'pid tid signal:signal', 'signal a thread of a given process'],
  sigaltstack: [132, 'stack:ptr old:ptr', 'give handlers a stack of their own'],
  rt_sigsuspend: [133, 'mask:sigset size', 'sleep with this mask until a handler has run'],
  rt_sigaction: [134, 'signal:signal action:ptr old:ptr size', 'set what a signal does'],
  rt_sigprocmask: [135, 'how:MaskChange set:sigset old:ptr size', 'block or unblock signals'],
  rt_sigpending: [136, 'set:ptr size', 'the blocked signals that are pending'],
  rt_sigqueueinfo: [138, 'pid signal:signal info:ptr', 'send a signal with a value'],
  rt_sigreturn: [139, '', 'return from a handler (the kernel arranges this)'],
  setpriority: [140, 'which:Prio who nice', 'set the nice value'],
  getpriority: [141, 'which:Prio who', '20 minus the nice value'],
  setregid: [143, 'real effective', 'set the real and effective group'],
  setgid: [144, 'gid', 'set the group'],
  setreuid: [145, 'real effective', 'set the real and effective user'],
  setuid: [146, 'uid', 'set the user'],
  setresuid: [147, 'real effective saved', 'set the three user ids'],
  getresuid: [148, 'real:ptr effective:ptr saved:ptr', 'the three user ids'],
  setresgid: [149, 'real effective saved', 'set the three group ids'],
  getresgid: [150, 'real:ptr effective:ptr saved:ptr', 'the three group ids'],
  times: [153, 'buffer:ptr', 'CPU time in hundredths of a second'],
  setpgid: [154, 'pid pgid', 'join or make a process group'],
  getpgid: [155, 'pid', 'the process group'],
  getsid: [156, 'pid', 'the session'],
  setsid: [157, '', 'start a session'],
  getgroups: [158, 'size list:ptr', 'supplementary groups (there are none)'],
  uname: [160, 'buffer:ptr', "the system's name"],
  getrusage: [165, 'who:Rusage usage:ptr', 'CPU time, faults and switches'],
  umask: [166, 'mask:mode', 'set the permissions that new files lack'],
  prctl: [167, 'option:Prctl argument:hex', 'name, parent-death signal, subreaper, divide trap'],
  getcpu: [168, 'cpu:ptr node:ptr', 'the CPU that is running this task'],
  getpid: [172, '', 'the process id'],
  getppid: [173, '', "the parent's process id"],
  getuid: [174, '', 'the real user'],
  geteuid: [175, '', 'the effective user'],
  getgid: [176, '', 'the real group'],
  getegid: [177, '', 'the effective group'],
  gettid: [178, '', 'the thread id'],
  sysinfo: [179, 'buffer:ptr', 'uptime, load and memory'],
  brk: [214, 'end:ptr', 'move the end of the heap'],
  munmap: [215, 'address:ptr length', 'remove a mapping'],
  clone: [220, 'flags:clone stack:ptr parent_tid:ptr tls:ptr child_tid:ptr', 'make a process or a thread'],
  execve: [221, 'path:path argv:strings envp:ptr', 'replace the program'],
  mmap2: [222, 'address:ptr length prot:Prot flags:MapFlag fd page', 'map memory'],
  mprotect: [226, 'address:ptr length prot:Prot', 'change what a mapping allows'],
  msync: [227, 'address:ptr length flags:hex', 'bring a file up to date with its mapping (it always is)'],
  madvise: [233, 'address:ptr length advice', 'give pages back (MADV_DONTNEED) or send them to swap (MADV_PAGEOUT); other advice is ignored'],
  rt_tgsigqueueinfo: [240, 'pid tid signal:signal info:ptr', 'send a thread a signal with a value'],
  sched_use: [244, 'policy:path settings:ptr', "choose the policy for programs that start from now on (Orrery's own)"],
  sched_declare: [245, 'burst period deadline priority', "describe the next program to its policy, in microseconds (Orrery's own)"],
  port_create: [250, 'entry:ptr stack:ptr', "a descriptor through which other threads can enter this memory (Orrery's own)"],
  port_call: [251, 'fd first second third', "move this thread into a port's address space (Orrery's own)"],
  port_return: [252, 'result', "move it back (Orrery's own)"],
  suspend: [253, 'pid milliseconds', 'suspend a process: for so long, or with 0 until it is resumed (Orrery\'s own)'],
  resume: [254, 'pid', 'let a suspended process run again (Orrery\'s own)'],
  batch_fork: [255, 'priority io_bound', 'fork a child that waits in New until it is admitted (Orrery\'s own)'],
  batch_control: [256, 'request:BatchRequest value', 'set the limit or the order of admission, or wait for every job (Orrery\'s own)'],
  riscv_flush_icache: [259, 'start:ptr end:ptr flags', 'make new code visible (it always is)'],
  prlimit64: [261, 'pid resource:Rlimit limit:ptr old:ptr', 'get or set a resource limit'],
  sched_setattr: [274, 'pid attributes:ptr flags', 'set policy, priority and nice value together'],
  sched_getattr: [275, 'pid attributes:ptr size flags', 'read them'],
  renameat2: [276, 'from:dirfd old:path to:dirfd new:path flags:hex', 'rename a file'],
  getrandom: [278, 'buffer:ptr count flags:hex', 'bytes from the seeded generator'],
  statx: [291, 'directory:dirfd path:path flags:hex mask:hex buffer:ptr', "a file's type, owner and size"],
  clock_gettime64: [403, 'clock:ClockId time:ptr', 'read a clock'],
  clock_getres_time64: [406, 'clock:ClockId resolution:ptr', "a clock's resolution"],
  clock_nanosleep_time64: [407, 'clock:ClockId flags:TimerFlag time:timespec left:ptr', 'sleep'],
  timer_gettime64: [408, 'id value:ptr', 'read a timer'],
  timer_settime64: [409, 'id flags:TimerFlag value:ptr old:ptr', 'start or stop a timer'],
  pselect6_time64: [413, 'count read:ptr write:ptr except:ptr timeout:timespec mask:ptr', 'wait on sets of descriptors'],
  ppoll_time64: [414, 'fds:ptr count timeout:timespec mask:sigset size', 'wait on a list of descriptors'],
  rt_sigtimedwait_time64: [421, 'set:sigset info:ptr timeout:timespec size', 'wait for a signal and take it'],
  futex_time64: [422, 'address:ptr operation:futex value timeout:ptr address2:ptr value3', 'sleep on a word of memory, or wake its sleepers'],
  sched_rr_get_interval_time64: [423, 'pid interval:ptr', 'the time slice'],
  pidfd_open: [434, 'pid flags:hex', 'a descriptor that stands for a process'],
} as const satisfies Record<string, Row>;

/** The calls of the RARS and Ripes simulators. Only programs from Orrery's assembler have them. */
// biome-ignore format: one call a line
const CLASSROOM = {
  no_number: [0, 'number', 'end the program, with a hint that the number goes in a7'],
  print_int: [1, 'value', 'print a signed decimal'],
  print_string: [4, 'text:path', 'print up to a NUL'],
  read_int: [5, '', 'read a line, and return the decimal on it'],
  read_string: [8, 'buffer:ptr size', 'read a line, and store at most size - 1 bytes and a NUL'],
  sbrk: [9, 'size', 'allocate bytes, and return their address'],
  exit_zero: [10, '', 'exit with status 0'],
  print_char: [11, 'character', 'print one byte'],
  read_char: [12, '', 'read one byte; -1 at the end of the input'],
  time_ms: [30, '', 'milliseconds since 1970: the low half in a0, the high half in a1'],
  sleep_ms: [32, 'milliseconds', 'sleep'],
  print_hex: [34, 'value:hex', 'print 0x and 8 hexadecimal digits'],
  print_binary: [35, 'value', 'print 32 binary digits'],
  print_unsigned: [36, 'value', 'print an unsigned decimal'],
} as const satisfies Record<string, Row>;

export type SyscallName = keyof typeof TABLE;
export type ClassroomName = keyof typeof CLASSROOM;

export interface SyscallSpec<Name extends string = SyscallName | ClassroomName> {
  readonly name: Name;
  readonly number: number;
  /** Its place among the calls of both tables, whose numbers overlap. */
  readonly row: number;
  readonly parameters: readonly { readonly name: string; readonly kind: string }[];
  readonly summary: string;
}

function specsOf<Name extends string>(table: Record<Name, Row>, firstRow: number): SyscallSpec<Name>[] {
  return Object.entries<Row>(table).map(([name, [number, parameters, summary]], index) => ({
    name: name as Name,
    number,
    row: firstRow + index,
    parameters: (parameters.match(/\S+/g) ?? []).map((parameter) => {
      const [name, kind = 'int'] = parameter.split(':');
      return { name, kind };
    }),
    summary,
  }));
}

export const SYSCALLS: readonly SyscallSpec<SyscallName>[] = specsOf(TABLE, 0);
export const CLASSROOM_SYSCALLS: readonly SyscallSpec<ClassroomName>[] = specsOf(CLASSROOM, SYSCALLS.length);

/** Which calls a program has: Linux's; or both tables, with one of them winning where they use the same number. */
export const Dialect = { LINUX: 0, CLASSROOM: 1, LINUX_FIRST: 2 } as const;

/** A program that names one of these constants means Linux's call by that number. */
export const CONTESTED_NAMES: readonly string[] = SYSCALLS.filter(({ number }) =>
  CLASSROOM_SYSCALLS.some((other) => other.number === number),
).map(({ name }) => `SYS_${name}`);

/** Of two with one number, the later wins. */
function byNumber(...specs: SyscallSpec[]): (SyscallSpec | undefined)[] {
  const table = new Array<SyscallSpec | undefined>(Math.max(...specs.map(({ number }) => number)) + 1).fill(
    undefined,
  );
  for (const spec of specs) table[spec.number] = spec;
  return table;
}

const DIALECTS: Readonly<Record<number, readonly (SyscallSpec | undefined)[]>> = {
  [Dialect.LINUX]: byNumber(...SYSCALLS),
  [Dialect.CLASSROOM]: byNumber(...SYSCALLS, ...CLASSROOM_SYSCALLS),
  [Dialect.LINUX_FIRST]: byNumber(...CLASSROOM_SYSCALLS, ...SYSCALLS),
};

export function findSyscall(number: number, dialect: number = Dialect.LINUX): SyscallSpec | undefined {
  return (DIALECTS[dialect] ?? DIALECTS[Dialect.LINUX])[number];
}

const BY_NAME = new Map<string, SyscallSpec>(
  [...SYSCALLS, ...CLASSROOM_SYSCALLS].map((spec) => [spec.name, spec]),
);

/** A name means the same in every dialect. */
export function syscallNamed(name: string): SyscallSpec | undefined {
  return BY_NAME.get(name);
}

export function syscallNumber(name: SyscallName): number {
  return TABLE[name][0];
}
