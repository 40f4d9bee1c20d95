# Catching, sending and awaiting signals.

        .globl  signal, kill, raise, pause, alarm

        .equ    SIGSET_SIZE, 8

        .text

# signal(a0 signal, a1 handler) -> a0 the previous handler, or a negated errno
# The handler is SIG_DFL, SIG_IGN or a routine that takes the signal in a0 and ends with ret.
# It stays installed, and the calls that it interrupts are restarted (SA_RESTART).
signal:
        addi    sp, sp, -48
        sw      a1, 0(sp)               # a sigaction: handler, flags, 64-bit mask
        li      t0, SA_RESTART
        sw      t0, 4(sp)
        sw      zero, 8(sp)
        sw      zero, 12(sp)
        sw      zero, 16(sp)            # qemu 7.2 reads, and writes, one word more than Linux
        mv      a1, sp
        addi    a2, sp, 24
        li      a3, SIGSET_SIZE
        li      a7, SYS_rt_sigaction
        ecall
        bltz    a0, 1f
        lw      a0, 24(sp)
1:      addi    sp, sp, 48
        ret

# kill(a0 pid, a1 signal) -> a0 0, or a negated errno
# pid 0 is the caller's process group, -1 is everyone it may signal, and -N is group N.
kill:
        li      a7, SYS_kill
        ecall
        ret

# raise(a0 signal) -> a0 0, or a negated errno
# Signals the calling thread. Unless the signal is blocked, its handler has run by the return.
raise:
        mv      a1, a0
        li      a7, SYS_gettid
        ecall
        li      a7, SYS_tkill
        ecall
        ret

# pause() -> a0 -EINTR
# Sleeps until a signal handler has run.
pause:
        addi    sp, sp, -16
        li      a0, SIG_BLOCK
        li      a1, 0                   # change nothing: only read the mask
        mv      a2, sp
        li      a3, SIGSET_SIZE
        li      a7, SYS_rt_sigprocmask
        ecall
        mv      a0, sp
        li      a1, SIGSET_SIZE
        li      a7, SYS_rt_sigsuspend
        ecall
        addi    sp, sp, 16
        ret

# alarm(a0 seconds) -> a0 the seconds that the previous alarm had left, rounded up
# Asks for one SIGALRM, in place of any earlier request. 0 only cancels.
alarm:
        addi    sp, sp, -32
        sw      zero, 0(sp)             # an itimerval: the interval, then the first expiry,
        sw      zero, 4(sp)             # each as seconds and microseconds
        sw      a0, 8(sp)
        sw      zero, 12(sp)
        li      a0, ITIMER_REAL
        mv      a1, sp
        addi    a2, sp, 16
        li      a7, SYS_setitimer
        ecall
        bltz    a0, 1f
        lw      a0, 24(sp)
        lw      t0, 28(sp)
        snez    t0, t0
        add     a0, a0, t0
1:      addi    sp, sp, 32
        ret
