# When the awaited event and a signal come together, the call succeeds even without SA_RESTART.
        .include "testing.inc"

main:   catch   SIGCHLD, count
        child
        nap     30
        end_child 3
        reap                                                    #> exited 3
        make_pipe
        child
        nap     30
        end_child
        sys     close, s2
        try     read, s1, buffer, 1                             #> 0
        quit
