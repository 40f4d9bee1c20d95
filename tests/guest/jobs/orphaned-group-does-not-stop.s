# Nobody would continue an orphaned group, so only SIGSTOP stops it.
        .include "testing.inc"

main:   child
        sys     setsid
        signal_self SIGTSTP
        signal_self SIGTTIN
        signal_self SIGTTOU
        signal_self SIGSTOP
        end_child
        reap    s0, WSTOPPED|WEXITED                            #> stopped SIGSTOP
        sys     kill, s0, SIGCONT
        reap                                                    #> exited 0
        quit
