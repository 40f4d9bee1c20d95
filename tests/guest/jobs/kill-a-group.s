# A negative pid signals a whole group and nobody else. 0 is the sender's group, sender included.
        .include "testing.inc"

main:   .irp    register, s1, s2, s3
        child   \register
        hang
        end_child
        .endr
        sys     setpgid, s1, s1
        sys     setpgid, s2, s1
        neg     s4, s1
        try     kill, s4, SIGTERM                               #> 0
        reap    s1                                              #> killed SIGTERM
        reap    s2                                              #> killed SIGTERM
        try     kill, s4, 0                                     #> ESRCH
        sys     setpgid, s3, s3
        child
        sys     setpgid, 0, s3
        bnez    a0, 1f
        sys     kill, 0, SIGHUP
1:      end_child
        reap                                                    #> killed SIGHUP
        reap    s3                                              #> killed SIGHUP
        quit
