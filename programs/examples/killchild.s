# A parent that ends its child with SIGTERM
#
# kill only marks the signal pending and wakes the child. The child ends itself, in the kernel, the
# next time that it runs.
#
# Try: strace -f killchild

        .globl  main
        .text
main:
        call    fork
        beqz    a0, child
        bltz    a0, leave               # never pass an error to kill: -1 means everyone
        mv      s0, a0
        li      a0, 500
        call    sleep_ms

        mv      a0, s0
        li      a1, SIGTERM
        call    kill
        li      a0, 0
        call    wait
        addi    a1, a1, -128            # a death by signal reads as 128 + the signal
        la      a0, report
        call    printf
        li      a0, 0
leave:
        call    exit

child:
        call    pause
        j       child

        .section .rodata
report: .string "my child was killed by signal %d\n"
