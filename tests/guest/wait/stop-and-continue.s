# A stop and a continuation are each reported once, and only when asked for.
        .include "testing.inc"

main:   child
        hang
        end_child
        sys     kill, s0, SIGSTOP
        reap    s0, WSTOPPED|WNOWAIT                            #> stopped SIGSTOP
        reap    s0, WEXITED|WCONTINUED|WNOHANG                  #> no change
        reap    s0, WSTOPPED                                    #> stopped SIGSTOP
        poke    info+SI_CODE, 0
        reap    s0, WSTOPPED|WNOHANG                            #> no change
        sys     kill, s0, SIGCONT
        reap    s0, WCONTINUED|WNOWAIT                          #> continued SIGCONT
        reap    s0, WCONTINUED                                  #> continued SIGCONT
        poke    info+SI_CODE, 0
        sys     kill, s0, SIGCONT
        reap    s0, WCONTINUED|WNOHANG                          #> no change
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        quit
