# exec resets handlers and the signal stack. It keeps ignored, blocked and pending signals.
# Orrery only: qemu cannot exec a guest program.
# Exit status: 138
        .include "testing.inc"

        words   stack, spare_stack, 0, SPARE_SIZE
main:   on_exec execed
        catch   SIGUSR1, announce, SA_RESTART, 1
        catch   SIGUSR2, SIG_IGN
        block   SIGUSR1, SIGHUP
        signal_self SIGUSR1
        sys     sigaltstack, stack
        exec_self
execed: sys     rt_sigaction, SIGUSR1, 0, buffer, 8
        peek    buffer, 4                                       #> 0 0 0 0
        sys     rt_sigaction, SIGUSR2, 0, buffer, 8
        peek    buffer                                          #> 1
        sys     sigaltstack, 0, buffer
        peek    buffer, 3                                       #> 0 2 0
        show_blocked                                            #> SIGHUP SIGUSR1
        show_pending                                            #> SIGUSR1
        unblock SIGUSR1
        quit
