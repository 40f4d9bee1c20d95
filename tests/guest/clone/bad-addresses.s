# Bad id addresses are passed over in silence. A bad stack is the child's problem.
        .include "testing.inc"

main:   keep    s0, clone, CLONE_PARENT_SETTID|CLONE_CHILD_SETTID|CLONE_CHILD_CLEARTID|SIGCHLD, 0, BAD, 0, HIGH
        beqz    a0, leave
        reap                                                    #> exited 0
        keep    s0, clone, SIGCHLD, BAD
        bnez    a0, 1f
        sw      zero, 0(sp)
1:      reap                                                    #> killed SIGSEGV
leave:  quit
