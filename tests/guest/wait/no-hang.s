# WNOHANG returns 0 while the child lives.
        .include "testing.inc"

main:   make_pipe
        child
        sys     read, s1, buffer, 1
        end_child 5
        reap    s0, WEXITED|WNOHANG                             #> no change
        reap    0, WEXITED|WSTOPPED|WCONTINUED|WNOHANG, P_ALL   #> no change
        put     s2, "x"
        reap    s0, WEXITED|WNOWAIT                             #> exited 5
        reap    s0, WEXITED|WNOHANG                             #> exited 5
        reap    s0, WEXITED|WNOHANG                             #> ECHILD
        quit
