# Writing with no reader raises SIGPIPE, and fails with EPIPE if the process survives.
# Exit status: 141
        .include "testing.inc"

main:   make_pipe
        sys     close, s1
        try     write, s2, buffer, 0                            #> 0
        catch   SIGPIPE
        try     write, s2, buffer, 1                            #> caught SIGPIPE
                                                                #> EPIPE
        catch   SIGPIPE, SIG_IGN
        try     write, s2, buffer, 1                            #> EPIPE
        catch   SIGPIPE, SIG_DFL
        try     write, s2, buffer, 1
        quit
