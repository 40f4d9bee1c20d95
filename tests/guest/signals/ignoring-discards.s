# Ignoring a signal discards it if pending. One sent while blocked stays pending even if ignored.
        .include "testing.inc"

main:   block   SIGUSR1, SIGUSR2, 40
        signal_self SIGUSR1
        signal_self 40
        signal_self 40
        catch   SIGUSR1, SIG_IGN
        catch   40, SIG_IGN
        show_pending                                            #> none
        catch   SIGUSR2, SIG_IGN
        signal_self SIGUSR2
        show_pending                                            #> SIGUSR2
        unblock SIGUSR2
        block   SIGUSR2
        show_pending                                            #> none
        block   SIGURG
        signal_self SIGURG
        show_pending                                            #> SIGURG
        catch   SIGURG, SIG_DFL
        show_pending                                            #> none
        quit
