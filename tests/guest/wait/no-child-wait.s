# SA_NOCLDWAIT leaves no zombie, but the handler still runs.
# Orrery only: qemu does not pass SA_NOCLDWAIT to the host.
        .include "testing.inc"

main:   catch   SIGCHLD, count, SA_NOCLDWAIT|SA_RESTART
        child
        end_child
        reap                                                    #> ECHILD
        peek    caught                                          #> 1
        catch   SIGCHLD, SIG_DFL, SA_NOCLDWAIT
        child
        end_child
        reap                                                    #> ECHILD
        quit
