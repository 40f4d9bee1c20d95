# A blocked SIGCHLD can be awaited, although its default is to be ignored.
        .include "testing.inc"

        sigset  wanted, SIGCHLD
main:   block   SIGCHLD
        child
        nap     10
        end_child 21
        try     rt_sigtimedwait, wanted, info, 0, 8             #> 17
        peek    info+SI_STATUS                                  #> 21
        reap                                                    #> exited 21
        quit
