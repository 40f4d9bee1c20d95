# A process may move only itself or a child, and only to a group of its own session.
        .include "testing.inc"

main:   keep    s1, getpid
        child
        try     setpgid, s1, 0                                  #> ESRCH
        try     setpgid, NOBODY, 0                              #> ESRCH
        try     setpgid, 0, -1                                  #> EINVAL
        try     setpgid, 0, NOBODY                              #> EPERM
        child   s2
        hang
        end_child
        try     setpgid, s2, 0                                  #> 0
        try     setpgid, 0, s2                                  #> 0
        sys     getpgid, 0
        check   eq, a0, s2                                      #> yes
        sys     kill, s2, SIGKILL
        reap    s2                                              #> killed SIGKILL
        try     setpgid, 0, s2                                  #> 0
        end_child
        reap                                                    #> exited 0
        quit
