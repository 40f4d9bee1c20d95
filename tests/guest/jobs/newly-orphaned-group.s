# When an exit orphans a group that has a stopped member, the group gets SIGHUP and SIGCONT.
        .include "testing.inc"

main:   make_pipe
        child
        sys     setsid
        child
        sys     setpgid, 0, 0
        block   SIGHUP, SIGCONT
        signal_self SIGSTOP
        show_pending
        end_child
        reap    s0, WSTOPPED                                    #> stopped SIGSTOP
        end_child                                               #> SIGHUP SIGCONT
        sys     close, s2
        get     s1                                              #> []
        reap                                                    #> exited 0
        quit
