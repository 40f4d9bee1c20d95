# Three user-level threads take turns inside one task
#
# The library keeps its own control blocks and run queue, and a switch is just a call that returns
# on another stack. The kernel knows of one thread only: all three report the same id.
#
# Try: uthreads
#      strace uthreads  no clone, and no call that yields or switches
#      debug uthreads   break uthread_switch, continue, and step: the mode never changes

        .equ    TURNS, 2

        .globl  main
        .text
main:
        li      s0, 'A'
1:      la      a0, worker
        mv      a1, s0
        call    uthread_create          # ready, but nothing runs it yet
        addi    s0, s0, 1
        li      t0, 'C'
        ble     s0, t0, 1b

        li      a0, 1                   # on one kernel thread: this one
        call    uthread_run
        call    exit

worker:
        mv      s0, a0
        li      s1, 1
turn:
        call    gettid
        mv      a3, a0
        la      a0, report
        mv      a1, s0
        mv      a2, s1
        call    printf
        call    uthread_yield
        addi    s1, s1, 1
        li      t0, TURNS
        ble     s1, t0, turn
        call    uthread_exit

        .section .rodata
report: .string "thread %c, turn %d, in kernel thread %d\n"
