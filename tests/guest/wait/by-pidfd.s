# A pidfd becomes readable when its process ends, and can be waited on.
        .include "testing.inc"

        words   watch, 0, POLLIN
        duration instant, 0
main:   try     pidfd_open, NOBODY                              #> ESRCH
        try     pidfd_open, -1                                  #> EINVAL
        make_pipe
        child
        sys     read, s1, buffer, 1
        end_child 6
        try     pidfd_open, s0, 1                               #> EINVAL
        keep    s3, pidfd_open, s0
        try     fcntl, s3, F_GETFD                              #> 1
        poke    watch, s3
        try     ppoll, watch, 1, instant                        #> 0
        put     s2, "x"
        try     ppoll, watch, 1                                 #> 1
        reap    s1, WEXITED, P_PIDFD                            #> EBADF
        reap    s3, WEXITED, P_PIDFD                            #> exited 6
        reap    s3, WEXITED, P_PIDFD                            #> ECHILD
        quit
