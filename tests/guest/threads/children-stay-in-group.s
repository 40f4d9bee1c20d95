# The children of a thread that ends go to another thread of its group, not to init.
        .include "testing.inc"

main:   make_pipe
        poke    flag, s1
        thread  s0, forker
        invoke  thread_join, s0
        mv      s0, a0
        put     s2, "x"
        reap                                                    #> exited 0
        quit
forker: keep    s3, getpid
        child
        lw      s1, flag
        sys     read, s1, buffer, 1
        sys     getppid
        sub     a0, a0, s3
        snez    a0, a0
        end_child a0
        invoke  thread_exit, s0
