# The old action comes back as it was set, in sixteen bytes.
# Orrery only: qemu 7.2 takes a sigaction to be twenty bytes.
        .include "testing.inc"

        words   action, 0x1000, SA_RESTART|SA_SIGINFO, 0x801, 0x40000000
        words   old, 9, 9, 9, 9, 9
main:   sys     rt_sigaction, SIGUSR1, action, old, 8
        peek    old, 5                                          #> 0 0 0 0 9
        sys     rt_sigaction, SIGUSR1, 0, old, 8
        peek    old, 2                                          #> 4096 268435460
        show_set old+8                                          #> SIGHUP SIGUSR2 63
        peek    old+16                                          #> 9
        quit
