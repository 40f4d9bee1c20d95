# A shared signal that the leader blocks inside a handler goes to another thread at once.
        .include "testing.inc"

main:   catch   SIGUSR1, stall
        catch   SIGUSR2, count
        thread  s0, sleeper
        invoke  raise, SIGUSR1
        peek    caught                                          #> 1
        quit
sleeper:
        hang
stall:  mv      s0, ra
        block   SIGUSR2
        signal_self SIGUSR2
        await   caught
        jr      s0
