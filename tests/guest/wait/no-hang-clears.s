# When WNOHANG finds nothing, the signal and the pid in the siginfo are cleared.
        .include "testing.inc"

main:   child
        hang
        end_child
        poke    info+SI_SIGNO, 9
        poke    info+SI_PID, 9
        try     waitid, P_ALL, 0, info, WEXITED|WNOHANG         #> 0
        peek    info, 4                                         #> 0 0 0 0
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        quit
