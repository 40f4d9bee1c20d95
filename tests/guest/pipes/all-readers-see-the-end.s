# The last close wakes every sleeping reader, and dup3 closes what it replaces.
        .include "testing.inc"

main:   make_pipe
        .rept   3
        child
        sys     close, s2
        sys     read, s1, buffer, 1
        end_child a0
        .endr
        nap     10
        sys     dup3, 1, s2
        reap    0, WEXITED, P_ALL                               #> exited 0
        reap    0, WEXITED, P_ALL                               #> exited 0
        reap    0, WEXITED, P_ALL                               #> exited 0
        quit
