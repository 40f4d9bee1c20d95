# A process whose leader has gone can still be stopped, continued and killed.
        .include "testing.inc"

main:   child
        thread  s3, survivor
        sys     exit
        end_child
        await_state s0, Z
        sys     kill, s0, SIGSTOP
        reap    s0, WSTOPPED                                    #> stopped SIGSTOP
        sys     kill, s0, SIGCONT
        reap    s0, WCONTINUED                                  #> continued SIGCONT
        sys     kill, s0, SIGTERM
        reap                                                    #> killed SIGTERM
        quit
survivor:
        hang
