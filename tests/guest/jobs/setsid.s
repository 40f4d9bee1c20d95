# A group's leader cannot start a session, and a session's leader cannot leave its group.
        .include "testing.inc"

main:   keep    s1, getpgid, 0
        child
        sys     setpgid, 0, 0
        try     setsid                                          #> EPERM
        sys     setpgid, 0, s1
        child   s3
        hang
        end_child
        keep    s2, getpid
        sys     setsid
        check   eq, a0, s2                                      #> yes
        sys     getpgid, 0
        check   eq, a0, s2                                      #> yes
        try     setsid                                          #> EPERM
        try     setpgid, 0, s1                                  #> EPERM
        try     setpgid, s3, 0                                  #> EPERM
        try     getsid, NOBODY                                  #> ESRCH
        try_path openat, "/dev/tty", O_RDWR                     #> ENXIO
        sys     kill, s3, SIGKILL
        reap    s3                                              #> killed SIGKILL
        end_child
        reap                                                    #> exited 0
        quit
