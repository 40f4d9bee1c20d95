# The terminal's stop signals stop a group that has a parent elsewhere in its session.
        .include "testing.inc"

main:   child
        sys     setpgid, 0, 0
        signal_self SIGTSTP
        signal_self SIGTTIN
        signal_self SIGTTOU
        end_child
        .rept   3
        reap    s0, WSTOPPED|WEXITED
        sys     kill, s0, SIGCONT
        .endr
                                                                #> stopped SIGTSTP
                                                                #> stopped SIGTTIN
                                                                #> stopped SIGTTOU
        reap                                                    #> exited 0
        quit
