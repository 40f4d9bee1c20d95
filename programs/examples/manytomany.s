# M:N: four user-level threads on two kernel threads
#
# The kernel schedules two carriers, and the library deals the threads out to them from one run
# queue. Between rounds each thread yields, and may go on in the other carrier. Thread A then makes
# a blocking call with no jacket. That costs one carrier, and the other runs B, C and D to their end.
#
# Try: manytomany
#      manytomany & sleep 0.1; ps -L    two kernel threads, not four

        .equ    CARRIERS, 2
        .equ    ROUNDS, 2
        .equ    LOOPS, 25000            # 5 ms
        .equ    BLOCKED_MS, 500

        .globl  main
        .text
main:
        li      s0, 'A'
1:      la      a0, worker
        mv      a1, s0
        call    uthread_create
        addi    s0, s0, 1
        li      t0, 'D'
        ble     s0, t0, 1b
        li      a0, CARRIERS
        call    uthread_run
        call    exit

worker:
        mv      s0, a0
        li      s1, ROUNDS
round:
        la      a0, runs
        call    say
        li      t0, LOOPS
1:      addi    t0, t0, -1
        bnez    t0, 1b
        call    uthread_yield
        li      t0, 'A'
        beq     s0, t0, block
        addi    s1, s1, -1
        bnez    s1, round
        call    uthread_exit

block:
        la      a0, blocks
        call    say
        li      a0, BLOCKED_MS
        call    sleep_ms
        la      a0, wakes
        call    say
        call    uthread_exit

# Prints the format in a0 with the thread's letter and its carrier's id.
say:
        mv      t0, a0
        li      a7, SYS_gettid
        ecall
        mv      a2, a0
        mv      a1, s0
        mv      a0, t0
        tail    printf

        .section .rodata
runs:   .string "%c runs in kernel thread %d\n"
blocks: .string "%c blocks kernel thread %d\n"
wakes:  .string "%c wakes in kernel thread %d\n"
