# SIGCONT continues a process that blocks or ignores it. Its handler runs once it is unblocked.
        .include "testing.inc"

main:   child
        catch   SIGCONT, count
        block   SIGCONT
        signal_self SIGSTOP
        lw      s1, caught
        unblock SIGCONT
        lw      s2, caught
        catch   SIGCONT, SIG_IGN
        signal_self SIGSTOP
        say     "%d %d", s1, s2
        end_child
        reap    s0, WSTOPPED                                    #> stopped SIGSTOP
        sys     kill, s0, SIGCONT
        reap    s0, WSTOPPED                                    #> stopped SIGSTOP
        sys     kill, s0, SIGCONT                               #> 0 1
        reap                                                    #> exited 0
        quit
