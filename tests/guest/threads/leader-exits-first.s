# The process lives on after its leader, which cannot be reaped until the last thread ends.
        .include "testing.inc"

main:   make_pipe
        poke    flag, s1
        child
        thread  s3, survivor
        sys     exit, 3
        end_child
        await_state s0, Z
        reap    s0, WEXITED|WNOHANG                             #> no change
        try     kill, s0, 0                                     #> 0
        put     s2, "alive"                                     #> [alive]
        reap                                                    #> exited 9
        quit
survivor:
        lw      s1, flag
        get     s1
        quit    9
