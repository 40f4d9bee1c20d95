# Ignored signals, a stop and a continuation do not end a sigsuspend.
        .include "testing.inc"

        sigset  nothing, 0
main:   catch   SIGUSR1, count
        catch   SIGUSR2, SIG_IGN
        block   SIGUSR1
        child
        sys     rt_sigsuspend, nothing, 8
        lw      a0, caught
        end_child a0
        nap     20
        sys     kill, s0, SIGUSR2
        sys     kill, s0, SIGWINCH
        sys     kill, s0, SIGSTOP
        reap    s0, WSTOPPED                                    #> stopped SIGSTOP
        sys     kill, s0, SIGCONT
        nap     20
        sys     kill, s0, SIGUSR1
        reap                                                    #> exited 1
        quit
