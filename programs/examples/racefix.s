# The race, repaired with a mutex
#
# A thread can still lose the CPU between the load and the store, but it keeps the mutex, so the
# other one sleeps instead of entering the critical section.
#
# Try: strace -f racefix    futex is called only when the threads collide
#      For a lone counter, one amoadd.w would do instead of the mutex.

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
        la      s0, counter
        li      s1, ROUNDS
again:
        la      a0, lock
        call    mutex_lock
        lw      t2, 0(s0)
        addi    t2, t2, 1
        sw      t2, 0(s0)
        la      a0, lock
        call    mutex_unlock
        addi    s1, s1, -1
        bnez    s1, again
        call    thread_exit

        .section .rodata
report: .string "counted %d of %d\n"

        .data
        .balign 4
counter:    .word   0
lock:       .word   0
