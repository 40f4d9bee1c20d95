# With SA_RESTORER an action has a restorer before its mask, as musl 1.2.5 and qemu 7.2 lay it out.
# Orrery only: later versions of qemu read Linux's layout whatever the flags say.
        .include "testing.inc"

        words   action, handler, 0x04000000, 0x7777, 0x800, 0   # the mask is SIGUSR2
main:   sys     rt_sigaction, SIGUSR1, action, 0, 8
        catch   SIGUSR2, count
        signal_self SIGUSR1                                     #> SIGUSR2
        sys     rt_sigaction, SIGUSR1, 0, scratch, 8
        peek    scratch+12, 2                                   #> 2048 0
        quit

handler:
        mv      s5, ra
        signal_self SIGUSR2
        show_pending
        jr      s5
