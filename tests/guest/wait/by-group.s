# P_PGID picks a process group; 0 means the caller's.
        .include "testing.inc"

main:   child   s1
        sys     setpgid, 0, 0
        end_child 1
        reap    s1, WEXITED|WNOWAIT                             #> exited 1
        child   s2
        end_child 2
        reap    0, WEXITED, P_PGID                              #> exited 2
        reap    0, WEXITED, P_PGID                              #> ECHILD
        reap    NOBODY, WEXITED, P_PGID                         #> ECHILD
        reap    s1, WEXITED, P_PGID                             #> exited 1
        quit
