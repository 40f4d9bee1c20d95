# A stopped process acts on nothing but SIGKILL and SIGCONT.
        .include "testing.inc"

main:   child
        hang
        end_child
        sys     kill, s0, SIGSTOP
        reap    s0, WSTOPPED                                    #> stopped SIGSTOP
        await_state s0, T
        sys     kill, s0, SIGTERM
        nap     20
        poke    info+SI_CODE, 0
        reap    s0, WEXITED|WNOHANG                             #> no change
        sys     kill, s0, SIGCONT
        reap                                                    #> killed SIGTERM
        child
        signal_self SIGSTOP
        end_child
        reap    s0, WSTOPPED                                    #> stopped SIGSTOP
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        quit
