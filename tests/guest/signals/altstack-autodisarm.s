# SS_AUTODISARM disables the signal stack while a handler uses it.
# Orrery only: qemu refuses SS_AUTODISARM.
        .include "testing.inc"

        words   stack, spare_stack, SS_AUTODISARM, SPARE_SIZE
main:   try     sigaltstack, stack                              #> 0
        catch   SIGUSR1, handler, SA_ONSTACK
        signal_self SIGUSR1
        j       after
handler:
        mv      s0, ra
        sys     sigaltstack, 0, buffer
        peek    buffer, 3                                       #> 0 2 0
        jr      s0
after:  sys     sigaltstack, 0, buffer
        peek    buffer+4, 2                                     #> -2147483648 16384
        quit
