# Fork a child, wait for it and print its exit status
#
# fork returns twice: with 0 in the new process, and with the child's pid in the old one.
#
# Try: strace -f forkwait

        .globl  main
main:   call    fork
        beqz    a0, child
        li      a0, 0                   # no need for C's status word
        call    wait                    # a0 = the child's pid, a1 = its exit status
        la      a0, report
        call    printf
        li      a0, 0
        call    exit

child:  li      a0, 42
        call    exit

        .data
report: .string "my child exited with %d\n"
