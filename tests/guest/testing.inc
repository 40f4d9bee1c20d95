# The macros in which guest tests are written. cases.ts explains the comments that a test carries.
#
# An operand is a register, a constant or an address, written without spaces. Macros use the a and
# t registers and ra, so tests keep their values in s registers. Those that print preserve a0.

        .globl  main

        .equ    BAD, 0x10               # an address in the page that is never mapped
        .equ    HIGH, 0xfffff000        # an address above user space
        .equ    NOBODY, 0x3fffffff      # more than any pid
        .equ    CLOSED, 99              # a descriptor that is not open
        .equ    PAGE, 4096
        .equ    READ_WRITE, PROT_READ | PROT_WRITE
        .equ    ANONYMOUS, MAP_PRIVATE | MAP_ANONYMOUS
        .equ    THREAD, CLONE_VM | CLONE_FS | CLONE_FILES | CLONE_SIGHAND | CLONE_THREAD | CLONE_SYSVSEM
        .equ    TLS, 0x12340            # what clone_task passes as the thread pointer

# Offsets in a siginfo.
        .equ    SI_SIGNO, 0
        .equ    SI_CODE, 8
        .equ    SI_PID, 12
        .equ    SI_ADDR, 12
        .equ    SI_UID, 16
        .equ    SI_STATUS, 20
        .equ    SI_VALUE, 20

# Offsets in a ucontext. Register xN is at UC_PC + 4 * N.
        .equ    UC_STACK, 8
        .equ    UC_MASK, 20
        .equ    UC_PC, 160

# ---- Operands and data

# A missing value is 0.
        .macro  load register, value
        .ifb    \value
        li      \register, 0
        .exitm
        .endif
        .set    .Lis_register, 0
        .irp    name, sp, tp, a0, a1, a2, s0, s1, s2, s3, s4, s5, s6, s7
        .ifc    \value, \name
        .set    .Lis_register, 1
        .endif
        .endr
        .if     .Lis_register
        mv      \register, \value
        .else
        lui     \register, %hi(\value)
        addi    \register, \register, %lo(\value)
        .endif
        .endm

# Loads a0 last, so that it may be any of the operands. a1 and a2 are safe only in their own place.
        .macro  arguments p0, p1, p2, p3, p4, p5
        load    a5, \p5
        load    a4, \p4
        load    a3, \p3
        load    a2, \p2
        load    a1, \p1
        load    a0, \p0
        .endm

        .macro  string name, text
        .pushsection .rodata
\name:  .string "\text"
        .popsection
        .endm

        .macro  words name, values:vararg
        .pushsection .data
        .balign 8
\name:  .word   \values
        .popsection
        .endm

# A timespec.
        .macro  duration name, milliseconds
        words   \name, \milliseconds/1000, 0, \milliseconds%1000*1000000, 0
        .endm

        .macro  poke address, value
        load    t0, \address
        load    t1, \value
        sw      t1, 0(t0)
        .endm

# ---- Calls

        .macro  invoke routine, operands:vararg
        arguments \operands
        call    \routine
        .endm

        .macro  sys name, operands:vararg
        arguments \operands
        li      a7, SYS_\name
        ecall
        .endm

# Makes a system call and prints its result.
        .macro  try name, operands:vararg
        sys     \name, \operands
        result
        .endm

# Makes a system call and keeps its result.
        .macro  keep register, name, operands:vararg
        sys     \name, \operands
        mv      \register, a0
        .endm

        .macro  quit status=0
        sys     exit_group, \status
        .endm

# ---- Printing, a line at a time

# Prints a0 as a number, or as an errno's name.
        .macro  result
        call    print_result
        .endm

        .macro  say format, p1, p2, p3, p4
        string  .Lformat\@, "\format\n"
        arguments a0, \p1, \p2, \p3, \p4
        la      a6, .Lformat\@
        call    print_line
        .endm

        .macro  show value
        say     "%d", \value
        .endm

# Prints the words that start at an address.
        .macro  peek address, count=1
        arguments a0, \address, \count
        call    print_words
        .endm

# Prints yes or no. The condition is a branch's: eq, ne, lt, ge, ltu and so on.
        .macro  check condition, left, right
        load    t0, \left
        load    t1, \right
        la      a6, yes_line
 b\condition t0, t1, .Lholds\@
        la      a6, no_line
.Lholds\@:
        call    print_line
        .endm

        .macro  check_word address, value
        load    t0, \address
        lw      a1, 0(t0)
        check   eq, a1, \value
        .endm

# ---- Processes and threads

# Forks. The child runs up to the matching end_child; the parent skips there, with the child's pid.
        .set    .Ldepth, 0
        .macro  child register=s0
        call    fork_or_quit
        mv      \register, a0
        .set    .Ldepth, .Ldepth + 1
        .if     .Ldepth == 1
        bnez    a0, 91f
        .elseif .Ldepth == 2
        bnez    a0, 92f
        .else
        bnez    a0, 93f
        .endif
        .endm

        .macro  end_child status=0
        quit    \status
        .if     .Ldepth == 1
91:
        .elseif .Ldepth == 2
92:
        .else
93:
        .endif
        .set    .Ldepth, .Ldepth - 1
        .endm

# Waits for a child and prints what became of it. The siginfo is left in `info`.
        .macro  reap pid=s0, options=WEXITED, type=P_PID
        sys     waitid, \type, \pid, info, \options
        call    print_change
        .endm

# A bare clone. The new task runs the routine on `spare_stack`, and must not return from it.
        .macro  clone_task register, flags, routine
        keep    \register, clone, \flags, spare_stack+SPARE_SIZE, parent_tid, TLS, child_tid
        beqz    a0, \routine
        .endm

        .macro  thread register, routine, argument=0
        invoke  thread_create, \routine, \argument
        mv      \register, a0
        .endm

# Runs this program again with the single argument "again". Its main starts with on_exec.
        .macro  exec_self
        call    execute_again
        .endm

        .macro  on_exec label
        li      t0, 2
        beq     a0, t0, \label
        .endm

        .macro  limit resource, soft, hard
        words   .Llimit\@, \soft, 0, \hard, 0
        sys     prlimit, 0, \resource, .Llimit\@
        .endm

        .macro  map register, size=PAGE, sharing=MAP_PRIVATE, protection=READ_WRITE
        keep    \register, mmap, 0, \size, \protection, \sharing|MAP_ANONYMOUS, -1
        .endm

# ---- Waiting

        .macro  nap milliseconds
        invoke  sleep_ms, \milliseconds
        .endm

# Sleeps for ever.
        .macro  hang
        j       sleep_for_ever
        .endm

# Polls until a word is not zero.
        .macro  await address
        invoke  poll_word, \address
        .endm

# Polls until /proc shows a task in the state with this letter.
        .macro  await_state pid, letter
        string  .Lletter\@, "\letter"
        invoke  poll_state, \pid, .Lletter\@
        .endm

# ---- Signals

        .macro  sigset name, signals:vararg
        .set    .Llow, 0
        .set    .Lhigh, 0
        .irp    number, \signals
        .if     \number > 32
        .set    .Lhigh, .Lhigh | (1 << (\number - 33))
        .elseif \number > 0
        .set    .Llow, .Llow | (1 << (\number - 1))
        .endif
        .endr
        words   \name, .Llow, .Lhigh
        .endm

        .macro  block signals:vararg
        sigset  .Lset\@, \signals
        sys     rt_sigprocmask, SIG_BLOCK, .Lset\@, 0, 8
        .endm

        .macro  unblock signals:vararg
        sigset  .Lset\@, \signals
        sys     rt_sigprocmask, SIG_UNBLOCK, .Lset\@, 0, 8
        .endm

# Sets a signal's action. `announce`, `count` and `record` are ready-made handlers.
# qemu 7.2 looks for the mask one word too late, so a fifth word keeps it from reading rubbish.
        .macro  catch signal, handler=announce, flags=0, mask=0
        words   .Laction\@, \handler, \flags, \mask, 0, 0
        sys     rt_sigaction, \signal, .Laction\@, 0, 8
        .endm

# Sends a signal to this process, as opposed to this thread.
        .macro  signal_self signal
        sys     getpid
        sys     kill, a0, \signal
        .endm

# Starts a repeating timer, so that a call is interrupted however late it starts. 0 stops it.
        .macro  every milliseconds, timer=ITIMER_REAL
        words   .Ltimer\@, 0, \milliseconds*1000, 0, \milliseconds*1000
        sys     setitimer, \timer, .Ltimer\@
        .endm

        .macro  show_set address
        invoke  print_set, \address
        .endm

        .macro  show_blocked
        sys     rt_sigprocmask, SIG_BLOCK, 0, scratch, 8
        show_set scratch
        .endm

        .macro  show_pending
        sys     rt_sigpending, scratch, 8
        show_set scratch
        .endm

# ---- Files

        .macro  make_pipe reader=s1, writer=s2, flags=0
        sys     pipe2, scratch, \flags
        lw      \reader, scratch
        lw      \writer, scratch + 4
        .endm

        .macro  open_file register, path, flags=O_RDONLY, mode=0644
        string  .Lpath\@, "\path"
        keep    \register, openat, AT_FDCWD, .Lpath\@, \flags, \mode
        .endm

# Tries a call whose first arguments are a directory and a path.
        .macro  try_path name, path, operands:vararg
        string  .Lpath\@, "\path"
        try     \name, AT_FDCWD, .Lpath\@, \operands
        .endm

        .macro  put descriptor, text
        string  .Ltext\@, "\text"
        invoke  strlen, .Ltext\@
        sys     write, \descriptor, .Ltext\@, a0
        .endm

# Reads once, and prints the bytes in brackets, or the error.
        .macro  get descriptor, count=100
        sys     read, \descriptor, buffer, \count
        call    print_read
        .endm

# Reads a whole file into `buffer`. The path is a format.
        .macro  slurp path, p1, p2
        string  .Lpath\@, "\path"
        invoke  read_file, .Lpath\@, \p1, \p2
        .endm

# Prints the first line of `buffer` that starts with the prefix.
        .macro  show_line prefix
        string  .Lprefix\@, "\prefix"
        invoke  print_matching_line, .Lprefix\@
        .endm

# The number in a space-separated field of `buffer`, counting from 1.
        .macro  field register, position
        invoke  find_field, \position
        call    parse_int
        mv      \register, a0
        .endm

# Works in a new directory under /tmp. Leaving prints rmdir's result: 0 if the test tidied up.
        .macro  enter_directory
        call    make_test_directory
        .endm

        .macro  leave_directory
        call    remove_test_directory
        .endm

        .include "routines.inc"
        .text
