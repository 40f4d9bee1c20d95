# A writer that waits for room goes on when the pipe is made larger.
        .include "testing.inc"

main:   make_pipe
        sys     fcntl, s1, F_SETPIPE_SZ, PAGE
        child
        sys     write, s2, buffer, 2*PAGE
        end_child
        await_state s0, S
        try     fcntl, s1, F_SETPIPE_SZ, 2*PAGE                 #> 8192
        reap                                                    #> exited 0
        quit
