# Giving up the CPU: for a time, for one turn, or by asking for a smaller share.

        .globl  sleep, sleep_ms, yield, nice
        .text

# sleep(a0 seconds) -> a0 0, or -EINTR if a signal handler cut the sleep short
sleep:
        li      a1, 0
        j       sleep_for

# sleep_ms(a0 milliseconds) -> a0 0, or -EINTR if a signal handler cut the sleep short
sleep_ms:
        li      t0, 1000
        rem     a1, a0, t0
        div     a0, a0, t0
        li      t0, 1000000
        mul     a1, a1, t0

# Sleeps for a0 seconds and a1 nanoseconds. The kernel takes each as 64 bits.
sleep_for:
        addi    sp, sp, -16
        sw      a0, 0(sp)
        srai    a0, a0, 31
        sw      a0, 4(sp)
        sw      a1, 8(sp)
        sw      zero, 12(sp)
        li      a0, CLOCK_MONOTONIC
        li      a1, 0
        mv      a2, sp
        li      a3, 0
        li      a7, SYS_clock_nanosleep
        ecall
        addi    sp, sp, 16
        ret

# yield() -> a0 0
# Lets another ready task run. The caller stays ready.
yield:
        li      a7, SYS_sched_yield
        ecall
        ret

# nice(a0 increment) -> a0 the new nice value, from -20 to 19, or -1 if the change was refused
# A higher value gets less of the CPU. Only root may lower it.
nice:
        mv      t0, a0
        li      t1, 20
        li      a0, PRIO_PROCESS
        li      a1, 0
        li      a7, SYS_getpriority
        ecall                           # gives 20 - nice, so that no result looks like an error
        sub     a2, t1, a0
        add     a2, a2, t0
        li      a0, PRIO_PROCESS
        li      a7, SYS_setpriority
        ecall
        bltz    a0, 1f
        li      a0, PRIO_PROCESS
        li      a7, SYS_getpriority
        ecall
        sub     a0, t1, a0
        ret
1:      li      a0, -1
        ret
