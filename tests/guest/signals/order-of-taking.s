# Standard signals are taken before real-time ones, lowest first.
        .include "testing.inc"

        sigset  wanted, SIGHUP, SIGTERM, SIGUSR1, 36
main:   block   SIGHUP, SIGTERM, SIGUSR1, 36
        .irp    signal, 36, SIGTERM, SIGHUP, SIGUSR1
        signal_self \signal
        .endr
        try     rt_sigtimedwait, wanted, 0, 0, 8                #> 1
        try     rt_sigtimedwait, wanted, 0, 0, 8                #> 10
        try     rt_sigtimedwait, wanted, 0, 0, 8                #> 15
        try     rt_sigtimedwait, wanted, 0, 0, 8                #> 36
        quit
