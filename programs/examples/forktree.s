# Fork three times in a row and become eight processes
#
# Each child goes on from the fork that made it, so every fork doubles the number of processes.
#
# Try: forktree &
#      pstree -p

        .equ    FORKS, 3
        .equ    PAUSE_SECONDS, 10

        .globl  main
        .text
main:
        li      s0, FORKS
again:
        call    fork
        addi    s0, s0, -1              # parent and child each count down their own copy
        bnez    s0, again

        call    getppid
        mv      s1, a0
        call    getpid
        mv      a1, a0
        mv      a2, s1
        la      a0, introduction
        call    printf

        li      a0, PAUSE_SECONDS
        call    sleep
reap:
        li      a0, 0
        call    wait
        bgtz    a0, reap                # until -ECHILD: no children are left
        li      a0, 0
        call    exit

        .section .rodata
introduction:
        .string "I am %d, child of %d\n"
