/** The flags and codes of Linux's rv32 system calls, in groups. The assembler predefines every name. */

/** What a new task shares with its creator. The low byte holds the signal sent when it ends. */
export const Clone = {
  CLONE_VM: 0x100,
  CLONE_FS: 0x200,
  CLONE_FILES: 0x400,
  CLONE_SIGHAND: 0x800,
  CLONE_PIDFD: 0x1000,
  CLONE_PTRACE: 0x2000,
  CLONE_VFORK: 0x4000,
  CLONE_PARENT: 0x8000,
  CLONE_THREAD: 0x10000,
  CLONE_NEWNS: 0x20000,
  CLONE_SYSVSEM: 0x40000,
  CLONE_SETTLS: 0x80000,
  CLONE_PARENT_SETTID: 0x100000,
  CLONE_CHILD_CLEARTID: 0x200000,
  CLONE_DETACHED: 0x400000,
  CLONE_UNTRACED: 0x800000,
  CLONE_CHILD_SETTID: 0x1000000,
  CLONE_NEWCGROUP: 0x2000000,
  CLONE_NEWUTS: 0x4000000,
  CLONE_NEWIPC: 0x8000000,
  CLONE_NEWUSER: 0x10000000,
  CLONE_NEWPID: 0x20000000,
  CLONE_NEWNET: 0x40000000,
} as const;

/** Which children waitid looks at. */
export const IdType = { P_ALL: 0, P_PID: 1, P_PGID: 2, P_PIDFD: 3 } as const;

/** waitid's options. */
export const Wait = {
  WNOHANG: 1,
  WSTOPPED: 2,
  WEXITED: 4,
  WCONTINUED: 8,
  WNOWAIT: 0x1000000,
  __WNOTHREAD: 0x20000000,
  __WALL: 0x40000000,
  __WCLONE: 0x80000000,
} as const;

/** si_code of SIGCHLD and waitid. */
export const ChildCode = {
  CLD_EXITED: 1,
  CLD_KILLED: 2,
  CLD_DUMPED: 3,
  CLD_TRAPPED: 4,
  CLD_STOPPED: 5,
  CLD_CONTINUED: 6,
} as const;

/** si_code of a signal that was sent. */
export const SenderCode = { SI_USER: 0, SI_KERNEL: 0x80, SI_QUEUE: -1, SI_TIMER: -2, SI_TKILL: -6 } as const;

/** si_code of a signal that a trap raised. */
export const FaultCode = {
  ILL_ILLOPC: 1,
  ILL_PRVOPC: 5,
  FPE_INTDIV: 1,
  SEGV_MAPERR: 1,
  SEGV_ACCERR: 2,
  BUS_ADRALN: 1,
  BUS_ADRERR: 2,
  TRAP_BRKPT: 1,
} as const;

/** The two handlers that are not addresses. */
export const Handler = { SIG_DFL: 0, SIG_IGN: 1 } as const;

/** sigaction's flags. */
export const ActionFlag = {
  SA_NOCLDSTOP: 1,
  SA_NOCLDWAIT: 2,
  SA_SIGINFO: 4,
  SA_ONSTACK: 0x8000000,
  SA_RESTART: 0x10000000,
  SA_NODEFER: 0x40000000,
  SA_RESETHAND: 0x80000000,
} as const;

/** How rt_sigprocmask changes the mask. */
export const MaskChange = { SIG_BLOCK: 0, SIG_UNBLOCK: 1, SIG_SETMASK: 2 } as const;

/** sigaltstack's flags. */
export const StackFlag = { SS_ONSTACK: 1, SS_DISABLE: 2, SS_AUTODISARM: 0x80000000 } as const;

/** How a timer of timer_create reports. */
export const Notify = { SIGEV_SIGNAL: 0, SIGEV_NONE: 1, SIGEV_THREAD_ID: 4 } as const;

/** The low two bits of openat's flags. */
export const AccessMode = { O_RDONLY: 0, O_WRONLY: 1, O_RDWR: 2 } as const;

/** The rest of openat's flags. */
export const Open = {
  O_CREAT: 0x40,
  O_EXCL: 0x80,
  O_NOCTTY: 0x100,
  O_TRUNC: 0x200,
  O_APPEND: 0x400,
  O_NONBLOCK: 0x800,
  O_LARGEFILE: 0x8000,
  O_DIRECTORY: 0x10000,
  O_NOFOLLOW: 0x20000,
  O_CLOEXEC: 0x80000,
} as const;

/** For the calls that take a directory and a path. */
export const At = {
  AT_FDCWD: -100,
  AT_SYMLINK_NOFOLLOW: 0x100,
  AT_REMOVEDIR: 0x200,
  AT_EMPTY_PATH: 0x1000,
} as const;

/** What faccessat asks about. */
export const Permission = { F_OK: 0, X_OK: 1, W_OK: 2, R_OK: 4 } as const;

/** The type bits of a file's mode. */
export const FileType = {
  S_IFMT: 0xf000,
  S_IFIFO: 0x1000,
  S_IFCHR: 0x2000,
  S_IFDIR: 0x4000,
  S_IFBLK: 0x6000,
  S_IFREG: 0x8000,
  S_IFLNK: 0xa000,
} as const;

/** Where llseek counts from. */
export const Seek = { SEEK_SET: 0, SEEK_CUR: 1, SEEK_END: 2 } as const;

/** fcntl's commands. */
export const Fcntl = {
  F_DUPFD: 0,
  F_GETFD: 1,
  F_SETFD: 2,
  F_GETFL: 3,
  F_SETFL: 4,
  F_DUPFD_CLOEXEC: 1030,
  F_SETPIPE_SZ: 1031,
  F_GETPIPE_SZ: 1032,
} as const;

/** For F_GETFD and F_SETFD. */
export const DescriptorFlag = { FD_CLOEXEC: 1 } as const;

/** ioctl's requests. */
export const Ioctl = {
  TCGETS: 0x5401,
  TCSETS: 0x5402,
  TCSETSW: 0x5403,
  TCSETSF: 0x5404,
  TCFLSH: 0x540b,
  TIOCSCTTY: 0x540e,
  TIOCGPGRP: 0x540f,
  TIOCSPGRP: 0x5410,
  TIOCGWINSZ: 0x5413,
  FIONREAD: 0x541b,
  FIONBIO: 0x5421,
  TIOCNOTTY: 0x5422,
  TIOCGSID: 0x5429,
} as const;

/** A terminal's c_lflag. */
export const LocalMode = { ISIG: 1, ICANON: 2, ECHO: 8, NOFLSH: 0x80, TOSTOP: 0x100 } as const;

/** ppoll's events. */
export const Poll = { POLLIN: 1, POLLPRI: 2, POLLOUT: 4, POLLERR: 8, POLLHUP: 0x10, POLLNVAL: 0x20 } as const;

/** What a mapping allows. */
export const Prot = { PROT_NONE: 0, PROT_READ: 1, PROT_WRITE: 2, PROT_EXEC: 4 } as const;

/** mmap2's flags. */
export const MapFlag = {
  MAP_SHARED: 1,
  MAP_PRIVATE: 2,
  MAP_FIXED: 0x10,
  MAP_ANONYMOUS: 0x20,
  MAP_NORESERVE: 0x4000,
  MAP_STACK: 0x20000,
  MAP_FIXED_NOREPLACE: 0x100000,
} as const;

/** futex's operations. */
export const FutexOp = {
  FUTEX_WAIT: 0,
  FUTEX_WAKE: 1,
  FUTEX_REQUEUE: 3,
  FUTEX_CMP_REQUEUE: 4,
  FUTEX_WAKE_OP: 5,
  FUTEX_LOCK_PI: 6,
  FUTEX_UNLOCK_PI: 7,
  FUTEX_TRYLOCK_PI: 8,
  FUTEX_WAIT_BITSET: 9,
  FUTEX_WAKE_BITSET: 10,
} as const;

/** Added to a futex operation. */
export const FutexFlag = { FUTEX_PRIVATE_FLAG: 128, FUTEX_CLOCK_REALTIME: 256 } as const;

/** The parts of a futex word that names its owner. */
export const FutexWord = {
  FUTEX_TID_MASK: 0x3fffffff,
  FUTEX_OWNER_DIED: 0x40000000,
  FUTEX_WAITERS: 0x80000000,
} as const;

/** The clocks. */
export const ClockId = {
  CLOCK_REALTIME: 0,
  CLOCK_MONOTONIC: 1,
  CLOCK_PROCESS_CPUTIME_ID: 2,
  CLOCK_THREAD_CPUTIME_ID: 3,
  CLOCK_MONOTONIC_RAW: 4,
  CLOCK_REALTIME_COARSE: 5,
  CLOCK_MONOTONIC_COARSE: 6,
  CLOCK_BOOTTIME: 7,
} as const;

/** Makes a time a deadline instead of a duration. */
export const TimerFlag = { TIMER_ABSTIME: 1 } as const;

/** setitimer's timers. */
export const Itimer = { ITIMER_REAL: 0, ITIMER_VIRTUAL: 1, ITIMER_PROF: 2 } as const;

/** prlimit64's resources. */
export const Rlimit = {
  RLIMIT_CPU: 0,
  RLIMIT_FSIZE: 1,
  RLIMIT_DATA: 2,
  RLIMIT_STACK: 3,
  RLIMIT_CORE: 4,
  RLIMIT_RSS: 5,
  RLIMIT_NPROC: 6,
  RLIMIT_NOFILE: 7,
  RLIMIT_MEMLOCK: 8,
  RLIMIT_AS: 9,
  RLIMIT_LOCKS: 10,
  RLIMIT_SIGPENDING: 11,
  RLIMIT_MSGQUEUE: 12,
  RLIMIT_NICE: 13,
  RLIMIT_RTPRIO: 14,
  RLIMIT_RTTIME: 15,
} as const;

/** Whose usage getrusage reports. */
export const Rusage = { RUSAGE_SELF: 0, RUSAGE_CHILDREN: -1, RUSAGE_THREAD: 1 } as const;

/** Whose nice value setpriority changes. */
export const Prio = { PRIO_PROCESS: 0, PRIO_PGRP: 1, PRIO_USER: 2 } as const;

/** Scheduling policies. */
export const Policy = {
  SCHED_NORMAL: 0,
  SCHED_FIFO: 1,
  SCHED_RR: 2,
  SCHED_BATCH: 3,
  SCHED_IDLE: 5,
  SCHED_DEADLINE: 6,
} as const;

/** Added to a policy. */
export const PolicyFlag = { SCHED_RESET_ON_FORK: 0x40000000 } as const;

/** prctl's options. PR_SET_TRAP_DIVIDE is Orrery's own. */
export const Prctl = {
  PR_SET_PDEATHSIG: 1,
  PR_GET_PDEATHSIG: 2,
  PR_SET_NAME: 15,
  PR_GET_NAME: 16,
  PR_SET_CHILD_SUBREAPER: 36,
  PR_GET_CHILD_SUBREAPER: 37,
  PR_SET_TRAP_DIVIDE: 0x4f520001,
} as const;

export const Advice = { MADV_NORMAL: 0, MADV_DONTNEED: 4, MADV_PAGEOUT: 21 } as const;

export const BatchRequest = { BATCH_WAIT: 0, BATCH_SET_LIMIT: 1, BATCH_SET_ORDER: 2 } as const;
export const BatchOrder = { BATCH_ARRIVAL: 0, BATCH_PRIORITY: 1, BATCH_MIX: 2 } as const;
