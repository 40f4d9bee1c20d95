# A handler that never returns leaves its signal blocked, and no trace of the call that it broke.
        .include "testing.inc"

main:   make_pipe
        mv      s3, sp
        catch   SIGALRM, escape, SA_RESTART
        every   5
        get     s1
escape: mv      sp, s3
        every   0
        show_blocked                                            #> SIGALRM
        put     s2, "later"
        get     s1                                              #> [later]
        quit
