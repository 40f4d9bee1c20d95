# A zombie keeps its pid, takes signals without effect, and is gone once reaped.
        .include "testing.inc"

main:   child
        end_child 3
        reap    s0, WEXITED|WNOWAIT                             #> exited 3
        await_state s0, Z
        try     kill, s0, 0                                     #> 0
        try     kill, s0, SIGKILL                               #> 0
        keep    s1, getpgid, 0
        sys     getpgid, s0
        check   eq, a0, s1                                      #> yes
        reap                                                    #> exited 3
        try     kill, s0, 0                                     #> ESRCH
        try     getpgid, s0                                     #> ESRCH
        reap                                                    #> ECHILD
        quit
