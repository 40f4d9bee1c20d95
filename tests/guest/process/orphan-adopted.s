# An orphan gets a new parent, and its grandparent cannot wait for it.
        .include "testing.inc"

main:   make_pipe s1, s2
        make_pipe s3, s4
        child
        keep    s5, getpid
        child
        sys     read, s3, buffer, 1
        sys     getppid
        check   ne, a0, s5
        end_child
        end_child
        reap                                                    #> exited 0
        reap    0, WEXITED, P_ALL                               #> ECHILD
        put     s4, "x"                                         #> yes
        sys     close, s2
        get     s1                                              #> []
        quit
