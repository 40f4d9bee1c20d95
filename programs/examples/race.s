# Two threads share a counter and lose updates
#
# Adding 1 takes three instructions. If the clock takes the CPU away between the load and the
# store, the thread later stores a stale value, and all that the other added meanwhile is lost.
#
# Try: race
#      racefix          the repair
#      Make ROUNDS 1000: each thread ends within its slice, and the bug hides.

        .equ    ROUNDS, 100000

        .globl  main
        .text
main:
        la      a0, worker
        call    thread_create
        mv      s0, a0
        la      a0, worker
        call    thread_create
        call    thread_join
        mv      a0, s0
        call    thread_join

        la      a0, report
        lw      a1, counter
        li      a2, 2 * ROUNDS
        call    printf
        li      a0, 0
        call    exit

worker:
        la      t0, counter
        li      t1, ROUNDS
again:
        lw      t2, 0(t0)               # the critical section starts
        addi    t2, t2, 1
        sw      t2, 0(t0)               # and ends
        addi    t1, t1, -1
        bnez    t1, again
        ret

        .section .rodata
report: .string "counted %d of %d\n"

        .data
        .balign 4
counter:    .word   0
