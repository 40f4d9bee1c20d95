# Leave a dead child unreaped for ten seconds
#
# A process that has exited gives back its memory and files, but its control block stays, to hold
# the exit status until the parent waits for it.
#
# Try: zombie &
#      ps -l            the child is in state Z
#      kill -9 CHILD    nothing happens: it is dead already

        .globl  main
        .text
main:
        call    fork
        beqz    a0, child
        mv      a1, a0
        la      a0, neglected
        call    printf
        li      a0, 10
        call    sleep

        li      a0, 0
        call    wait                    # returns at once, and the zombie is gone
        la      a0, reaped
        call    printf
        li      a0, 0
        call    exit

child:
        li      a0, 7
        call    exit

        .section .rodata
neglected:  .string "child %d is a zombie until I wait for it\n"
reaped:     .string "reaped it: exit status %d\n"
