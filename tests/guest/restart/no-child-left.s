# The end of the last child gives ECHILD, not EINTR, although its SIGCHLD runs a handler.
# Orrery only: qemu 7.2 ignores SA_NOCLDWAIT.
        .include "testing.inc"

main:   catch   SIGCHLD, count, SA_NOCLDWAIT
        child
        nap     30
        end_child
        try     waitid, P_ALL, 0, info, WEXITED                 #> ECHILD
        quit
