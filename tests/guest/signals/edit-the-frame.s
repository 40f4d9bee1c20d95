# What a handler writes in its frame becomes the pc, the registers and the mask.
        .include "testing.inc"

main:   catch   SIGUSR1, handler, SA_SIGINFO
        signal_self SIGUSR1
        say     "the edit was lost"
elsewhere:
        result                                                  #> EINTR
        show    s6                                              #> 77
        show_blocked                                            #> SIGINT
        quit
handler:
        la      t0, elsewhere
        sw      t0, UC_PC(a2)
        li      t0, -EINTR
        sw      t0, UC_PC + 4 * 10(a2)
        li      t0, 77
        sw      t0, UC_PC + 4 * 22(a2)
        li      t0, 1 << (SIGINT - 1)
        sw      t0, UC_MASK(a2)
        ret
