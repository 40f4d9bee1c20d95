# Signals unblocked together each get a frame before any handler runs, so the last runs first.
        .include "testing.inc"

main:   catch   SIGHUP
        catch   SIGUSR1
        catch   SIGTERM
        block   SIGHUP, SIGUSR1, SIGTERM
        .irp    signal, SIGUSR1, SIGTERM, SIGHUP
        signal_self \signal
        .endr
        unblock SIGHUP, SIGUSR1, SIGTERM                        #> caught SIGTERM
                                                                #> caught SIGUSR1
                                                                #> caught SIGHUP
        quit
