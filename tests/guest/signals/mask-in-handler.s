# A handler runs with its own signal and its sa_mask blocked. Returning restores the mask.
# Orrery only: qemu 7.2 looks for sa_mask one word too late.
        .include "testing.inc"

main:   catch   SIGUSR1, handler, 0, 1<<(SIGTERM-1)
        catch   SIGTERM
        block   SIGHUP
        signal_self SIGUSR1
        j       after
handler:
        mv      s0, ra
        show_blocked                                            #> SIGHUP SIGUSR1 SIGTERM
        signal_self SIGTERM
        block   SIGINT
        say     "returning"                                     #> returning
        jr      s0                                              #> caught SIGTERM
after:  show_blocked                                            #> SIGHUP
        quit
