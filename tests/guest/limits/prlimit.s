# Limits are inherited, can be set for another process, and keep soft at or below hard.
        .include "testing.inc"

        words   upside_down, 9, 0, 8, 0
        words   lower, 20, 0, 30, 0
main:   try     prlimit, 0, 99, 0, buffer                       #> EINVAL
        try     prlimit, NOBODY, RLIMIT_NOFILE, 0, buffer       #> ESRCH
        try     prlimit, 0, RLIMIT_NOFILE, upside_down          #> EINVAL
        limit   RLIMIT_NOFILE, 40, 50
        make_pipe
        child
        sys     read, s1, buffer, 1
        sys     prlimit, 0, RLIMIT_NOFILE, 0, buffer
        lw      a0, buffer
        end_child a0
        sys     prlimit, s0, RLIMIT_NOFILE, lower, buffer
        peek    buffer, 4                                       #> 40 0 50 0
        put     s2, "x"
        reap                                                    #> exited 20
        quit
