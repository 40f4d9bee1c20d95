# sigtimedwait takes a signal without running its handler, or times out, or is interrupted.
        .include "testing.inc"

        sigset  wanted, SIGUSR1
        duration brief, 10
        words   invalid, 0, 0, -1, 0
main:   catch   SIGUSR1
        block   SIGUSR1
        try     rt_sigtimedwait, wanted, info, brief, 8         #> EAGAIN
        try     rt_sigtimedwait, wanted, info, invalid, 8       #> EINVAL
        try     rt_sigtimedwait, wanted, info, brief, 4         #> EINVAL
        try     rt_sigtimedwait, BAD, info, brief, 8            #> EFAULT
        try     rt_sigtimedwait, wanted, info, BAD, 8           #> EFAULT
        keep    s1, getpid
        child
        nap     10
        sys     kill, s1, SIGUSR1
        end_child
        try     rt_sigtimedwait, wanted, info, 0, 8             #> 10
        check_word info+SI_PID, s0                              #> yes
        show_pending                                            #> none
        show_blocked                                            #> SIGUSR1
        reap                                                    #> exited 0
        catch   SIGALRM, count, SA_RESTART
        every   5
        try     rt_sigtimedwait, wanted, info, 0, 8             #> EINTR
        quit
