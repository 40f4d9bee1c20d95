# Signals 32, 33, 63 and 64 are ordinary real-time signals.
# Orrery only: qemu keeps two real-time signals for itself.
        .include "testing.inc"

main:   .irp    signal, 32, 33, 63, 64
        catch   \signal
        signal_self \signal
        .endr
                                                                #> caught 32
                                                                #> caught 33
                                                                #> caught 63
                                                                #> caught 64
        child
        catch   64, SIG_DFL
        signal_self 64
        end_child
        reap                                                    #> killed 64
        quit
