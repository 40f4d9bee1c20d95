# A thread inherits its creator's mask but not its pending signals, and changes only its own.
        .include "testing.inc"

main:   block   SIGUSR1, SIGUSR2
        invoke  raise, SIGUSR1
        signal_self SIGUSR2
        thread  s0, worker
        invoke  thread_join, s0
        j       joined
worker: show_blocked                                            #> SIGUSR1 SIGUSR2
        show_pending                                            #> SIGUSR2
        block   SIGHUP
        invoke  raise, SIGHUP
        call    thread_exit
joined: show_blocked                                            #> SIGUSR1 SIGUSR2
        block   SIGHUP
        show_pending                                            #> SIGUSR1 SIGUSR2
        quit
