# With SA_NODEFER a handler interrupts itself. Without it, it runs again afterwards.
        .include "testing.inc"

main:   catch   SIGUSR1, handler, SA_NODEFER
        signal_self SIGUSR1                                     #> leaving 2
                                                                #> leaving 1
        poke    caught, 0
        catch   SIGUSR1, handler
        signal_self SIGUSR1                                     #> leaving 1
                                                                #> leaving 2
        quit
handler:
        mv      s0, ra
        call    count
        lw      s1, caught
        li      t0, 2
        beq     s1, t0, 1f
        signal_self SIGUSR1
1:      say     "leaving %d", s1
        jr      s0
