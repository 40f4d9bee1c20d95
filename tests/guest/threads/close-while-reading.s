# A read in progress keeps its pipe open, although another thread closes the descriptor.
# Orrery only: under qemu a sleeping thread is not always inside its call.
        .include "testing.inc"

main:   make_pipe
        thread  s0, reader, s1
        await_state s0, S
        try     close, s1                                       #> 0
        put     s2, "still"
        invoke  thread_join, s0
        result                                                  #> 5
        catch   SIGPIPE, SIG_IGN
        try     write, s2, buffer, 1                            #> EPIPE
        quit
reader: sys     read, a0, buffer, 100
        ret
