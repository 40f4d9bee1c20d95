# Recurse until the stack overflows: SIGSEGV
#
# Each new page of stack causes a page fault, which the kernel repairs unseen. At the stack's limit
# it refuses, and the same fault ends the process.
#
# Try: recurse
#      (ulimit -s 64; recurse)  the end comes sooner

        .globl  main
        .text
main:
        addi    sp, sp, -1024
        sw      ra, 0(sp)               # faults in the end
        call    main
        lw      ra, 0(sp)
        addi    sp, sp, 1024
        ret
