# Reading the time, to measure how long something took.

        .globl  clock_us
        .text

# clock_us() -> a0 microseconds since boot
# It wraps round after 71 minutes, but the difference of two readings is still right.
clock_us:
        addi    sp, sp, -16
        li      a0, CLOCK_MONOTONIC
        mv      a1, sp
        li      a7, SYS_clock_gettime
        ecall
        lw      a0, 0(sp)               # seconds
        lw      a1, 8(sp)               # nanoseconds
        li      t0, 1000000
        mul     a0, a0, t0
        li      t0, 1000
        divu    a1, a1, t0
        add     a0, a0, a1
        addi    sp, sp, 16
        ret
