# SIGKILL and SIGSTOP drop out of every mask, and an action's unknown flags are cleared.
# Orrery only: qemu keeps what it is given.
        .include "testing.inc"

        .equ    SA_UNSUPPORTED, 0x400
        sigset  three, SIGKILL, SIGSTOP, SIGHUP
        words   action, count, SA_UNSUPPORTED, 1<<(SIGKILL-1)|1<<(SIGSTOP-1)|1, 0
main:   try     rt_sigprocmask, SIG_SETMASK, three, 0, 8        #> 0
        show_blocked                                            #> SIGHUP
        sys     rt_sigaction, SIGUSR1, action, 0, 8
        sys     rt_sigaction, SIGUSR1, 0, buffer, 8
        peek    buffer+4, 3                                     #> 0 1 0
        try     rt_sigaction, SIGKILL, 0, buffer, 8             #> 0
        peek    buffer                                          #> 0
        catch   SIGUSR1, block_everything
        signal_self SIGUSR1
        sys     rt_sigprocmask, SIG_BLOCK, 0, buffer, 8
        lw      s1, buffer
        say     "%x", s1                                        #> fffbfeff
        quit
block_everything:
        li      t0, -1
        sw      t0, UC_MASK(a2)
        ret
