# ppoll sleeps on several pipes, counts its timeout down, and swaps the mask while it sleeps.
        .include "testing.inc"

        words   watch, 3, POLLIN, 5, POLLIN
        duration brief, 10
        sigset  nothing, 0
main:   make_pipe s1, s2
        make_pipe s3, s4
        try     ppoll, watch, 2, brief, 0, 8                    #> 0
        peek    brief, 4                                        #> 0 0 0 0
        child
        nap     10
        put     s4, "x"
        end_child
        try     ppoll, watch, 2, 0, 0, 8                        #> 1
        reap                                                    #> exited 0
        catch   SIGUSR1, count
        block   SIGUSR1
        signal_self SIGUSR1
        try     ppoll, watch, 1, 0, nothing, 4                  #> EINVAL
        try     ppoll, watch, 1, 0, nothing, 8                  #> EINTR
        peek    caught                                          #> 1
        show_blocked                                            #> SIGUSR1
        quit
