# sigsuspend swaps the mask only while it sleeps, and never restarts.
        .include "testing.inc"

        sigset  temporary, SIGHUP
main:   catch   SIGUSR1, handler, SA_RESTART
        block   SIGUSR1, SIGUSR2, SIGURG
        signal_self SIGUSR1
        sys     rt_sigsuspend, temporary, 8
        j       after
handler:
        mv      s0, ra
        addi    a0, a2, UC_MASK
        show_set a0                                             #> SIGUSR1 SIGUSR2 SIGURG
        show_blocked                                            #> SIGHUP SIGUSR1
        jr      s0
after:  result                                                  #> EINTR
        show_blocked                                            #> SIGUSR1 SIGUSR2 SIGURG
        try     rt_sigsuspend, temporary, 4                     #> EINVAL
        try     rt_sigsuspend, BAD, 8                           #> EFAULT
        quit
