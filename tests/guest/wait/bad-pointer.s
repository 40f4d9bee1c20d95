# A null siginfo is allowed. A bad one gives EFAULT, but the child has been reaped by then.
        .include "testing.inc"

main:   child
        end_child
        try     waitid, P_PID, s0, 0, WEXITED                   #> 0
        reap                                                    #> ECHILD
        child
        end_child
        try     waitid, P_PID, s0, BAD, WEXITED                 #> EFAULT
        reap                                                    #> ECHILD
        quit
