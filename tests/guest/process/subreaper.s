# The nearest subreaper adopts orphans. The mark is not inherited.
# Orrery only: qemu 7.2 refuses PR_SET_CHILD_SUBREAPER.
        .include "testing.inc"

main:   try     prctl, PR_SET_CHILD_SUBREAPER, 1                #> 0
        sys     prctl, PR_GET_CHILD_SUBREAPER, flag
        peek    flag                                            #> 1
        try     prctl, PR_GET_CHILD_SUBREAPER, BAD              #> EFAULT
        keep    s1, getpid
        child
        sys     prctl, PR_GET_CHILD_SUBREAPER, flag
        peek    flag                                            #> 0
        child
1:      nap     1
        sys     getppid
        bne     a0, s1, 1b
        end_child 9
        end_child 8
        reap                                                    #> exited 8
        reap    0, WEXITED, P_ALL                               #> exited 9
        reap    0, WEXITED, P_ALL                               #> ECHILD
        quit
