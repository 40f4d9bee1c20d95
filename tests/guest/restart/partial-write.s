# A write that a handler interrupts after some progress returns its count, and is not restarted.
        .include "testing.inc"

main:   make_pipe
        map     s3, 100000
        catch   SIGALRM, count, SA_RESTART
        every   20
        try     write, s2, s3, 100000                           #> 65536
        catch   SIGALRM, count
        try     write, s2, s3, 100000                           #> EINTR
        quit
