# SIGCONT and the stop signals discard each other, even while blocked.
        .include "testing.inc"

main:   block   SIGCONT, SIGTSTP, SIGTTIN, SIGTTOU
        signal_self SIGTSTP
        invoke  raise, SIGTTIN
        show_pending                                            #> SIGTSTP SIGTTIN
        signal_self SIGCONT
        show_pending                                            #> SIGCONT
        signal_self SIGTTOU
        show_pending                                            #> SIGTTOU
        quit
