# A handler runs with its own signal blocked. Returning undoes that, and whatever else it blocked.
        .include "testing.inc"

main:   catch   SIGUSR1, handler
        block   SIGHUP
        signal_self SIGUSR1
        j       after
handler:
        mv      s0, ra
        show_blocked                                            #> SIGHUP SIGUSR1
        block   SIGINT
        unblock SIGHUP
        jr      s0
after:  show_blocked                                            #> SIGHUP
        quit
