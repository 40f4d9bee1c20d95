# A handler waits until the thread is home. A routine that unblocks its signal loses the visitor instead.
# Orrery only: Linux has no ports.
        .include "testing.inc"

main:   catch   SIGUSR1
        invoke  port_create, polite
        invoke  port_call, a0
        j       second
polite: mv      s0, ra
        signal_self SIGUSR1
        say     "still inside"                                  #> still inside
        li      a0, 1
        jr      s0                                              #> caught SIGUSR1
second: result                                                  #> 1
        invoke  port_create, rude
        invoke  port_call, a0
        j       after
rude:   signal_self SIGUSR1
        unblock SIGUSR1                                         #> caught SIGUSR1
        say     "not reached"
after:  result                                                  #> EINTR
        show_blocked                                            #> none
        quit
