# kill accepts any thread's id, and signals its whole process. waitid and pidfd_open do not.
        .include "testing.inc"

main:   block   SIGUSR1
        thread  s0, sleeper
        try     kill, s0, SIGUSR1                               #> 0
        show_pending                                            #> SIGUSR1
        keep    s1, getpgid, 0
        sys     getpgid, s0
        check   eq, a0, s1                                      #> yes
        try     setpgid, s0, 0                                  #> EINVAL
        reap    s0, WEXITED|__WALL                              #> ECHILD
        sys     pidfd_open, s0
        check   lt, a0, 0                                       #> yes
        quit
sleeper:
        hang
