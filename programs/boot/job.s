# A job that does nothing but take CPU time and wait for I/O.
#
#     job CYCLES      one burst, for `sched run`
#     job             the parent of an exercise's jobs
#
# The kernel starts each thread of an exercise at `run`, with s0 pointing at its
# bursts. Each is a 64-bit count of cycles, then a timespec for the I/O after it.

        .equ  IO, 8
        .equ  BURST_SIZE, 24

        .text
        .globl _start
_start: lw    t0, 8(sp)         # argv[1], in decimal
        beqz  t0, parent
        li    a0, 0
        li    a1, 0
        li    t2, 10
digit:  lbu   t1, 0(t0)
        beqz  t1, last_burst
        addi  t1, t1, -'0'
        mulhu t3, a0, t2        # a1:a0 = 10 * a1:a0 + the digit
        mul   a1, a1, t2
        mul   a0, a0, t2
        add   a0, a0, t1
        sltu  t1, a0, t1
        add   a1, a1, t3
        add   a1, a1, t1
        addi  t0, t0, 1
        j     digit
last_burst:
        burn
        j     finish

run:    lw    a0, 0(s0)
        lw    a1, 4(s0)
        burn                    # the CPU burst: a1:a0 cycles
        lw    t0, IO(s0)
        lw    t1, IO + 4(s0)
        lw    t2, IO + 8(s0)
        or    t0, t0, t1
        or    t0, t0, t2
        beqz  t0, finish
        li    a0, CLOCK_MONOTONIC
        li    a1, 0
        addi  a2, s0, IO
        li    a3, 0
        li    a7, SYS_clock_nanosleep_time64
        ecall                   # the I/O burst: a sleep, so it never queues
        addi  s0, s0, BURST_SIZE
        j     run

finish: li    a0, 0
        li    a7, SYS_exit
        ecall

parent: li    a0, SIGCHLD       # with this ignored, jobs leave no zombies
        la    a1, ignore
        li    a2, 0
        li    a3, 8
        li    a7, SYS_rt_sigaction
        ecall
        la    s1, run           # where the kernel is to start them
        li    a0, 0             # sleep until a line is typed
        mv    a1, sp
        li    a2, 1
        li    a7, SYS_read
        ecall
        j     finish

        .section .rodata
ignore: .word SIG_IGN, 0, 0, 0, 0
