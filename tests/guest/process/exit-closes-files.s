# A zombie holds no descriptors: its pipe reads as ended before anybody has waited.
        .include "testing.inc"

main:   make_pipe
        child
        put     s2, "last words"
        end_child
        sys     close, s2
        get     s1                                              #> [last words]
        get     s1                                              #> []
        reap                                                    #> exited 0
        quit
