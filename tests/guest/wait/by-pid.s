# Waiting for one child passes over the others, dead or not.
        .include "testing.inc"

main:   child   s1
        end_child 1
        child   s2
        nap     20
        end_child 2
        child   s3
        end_child 3
        reap    s2                                              #> exited 2
        reap    s3                                              #> exited 3
        reap    0, WEXITED, P_ALL                               #> exited 1
        quit
