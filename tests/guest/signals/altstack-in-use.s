# Only SA_ONSTACK moves to the signal stack. A nested handler stays on it, and it cannot be changed.
        .include "testing.inc"

        words   stack, spare_stack, 0, SPARE_SIZE
        .macro  on_signal_stack
        la      t0, spare_stack
        sub     a0, sp, t0
        check   ltu, a0, SPARE_SIZE
        .endm
main:   sys     sigaltstack, stack
        catch   SIGHUP, plain
        catch   SIGUSR1, outer, SA_ONSTACK
        catch   SIGUSR2, inner, SA_ONSTACK
        signal_self SIGHUP
        signal_self SIGUSR1
        quit
plain:  mv      s0, ra
        on_signal_stack                                         #> no
        jr      s0
outer:  mv      s0, ra
        on_signal_stack                                         #> yes
        sys     sigaltstack, 0, buffer
        check_word buffer+4, SS_ONSTACK                         #> yes
        try     sigaltstack, stack                              #> EPERM
        mv      s1, sp
        signal_self SIGUSR2
        jr      s0
inner:  mv      s0, ra
        on_signal_stack                                         #> yes
        check   ltu, sp, s1                                     #> yes
        jr      s0
