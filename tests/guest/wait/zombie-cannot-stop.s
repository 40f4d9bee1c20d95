# A wait that asks only for stops gives ECHILD when the only child is a zombie.
        .include "testing.inc"

main:   child
        end_child
        reap    s0, WEXITED|WNOWAIT                             #> exited 0
        reap    s0, WSTOPPED|WNOHANG                            #> ECHILD
        reap    s0, WCONTINUED                                  #> ECHILD
        reap                                                    #> exited 0
        quit
