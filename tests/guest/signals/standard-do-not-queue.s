# A standard signal sent three times while blocked is delivered once, before the unblocking returns.
        .include "testing.inc"

main:   catch   SIGUSR1, count
        block   SIGUSR1
        .rept   3
        signal_self SIGUSR1
        .endr
        peek    caught                                          #> 0
        show_pending                                            #> SIGUSR1
        unblock SIGUSR1
        peek    caught                                          #> 1
        show_pending                                            #> none
        quit
