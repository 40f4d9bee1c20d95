# Compute for 1 ms, wait for 9 ms, a thousand times
#
# An I/O-bound job has short CPU bursts and long waits; here a sleep stands for the device. It
# uses so little CPU that its vruntime lags, so CFS runs it as soon as it wakes.
#
# Try: spin &
#      time iobound     it takes hardly longer than it does alone

        .equ    ROUNDS, 1000
        .equ    BURST, 5000             # turns of a two-instruction loop: 1 ms at 10 MHz
        .equ    WAIT_MS, 9

        .globl  main
        .text
main:
        li      s0, ROUNDS
round:
        li      t0, BURST
compute:
        addi    t0, t0, -1
        bnez    t0, compute

        li      a0, WAIT_MS
        call    sleep_ms                # blocked: the CPU goes to someone else
        addi    s0, s0, -1
        bnez    s0, round

        li      a0, 0
        call    exit
