# A fork copies only the calling thread, which leads the new process.
        .include "testing.inc"

main:   thread  s1, forker
        invoke  thread_join, s1
        quit
forker: keep    s2, getpid
        child
        keep    s3, getpid
        sys     gettid
        check   eq, a0, s3                                      #> yes
        sys     getppid
        check   eq, a0, s2                                      #> yes
        try     tgkill, s3, s2, 0                               #> ESRCH
        end_child 4
        reap                                                    #> exited 4
        call    thread_exit
