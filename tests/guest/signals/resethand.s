# SA_RESETHAND serves once. The signal is still blocked while its handler runs.
# Exit status: 138
        .include "testing.inc"

main:   catch   SIGUSR1, handler, SA_RESETHAND
        signal_self SIGUSR1
        quit
handler:
        mv      s0, ra
        sys     rt_sigaction, SIGUSR1, 0, buffer, 8
        peek    buffer                                          #> 0
        signal_self SIGUSR1
        show_pending                                            #> SIGUSR1
        jr      s0
