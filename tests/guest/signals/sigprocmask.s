# The three ways to change the mask, and the refusals.
        .include "testing.inc"

        sigset  some, SIGINT, 40
main:   block   SIGHUP, SIGINT
        block   SIGTERM, SIGKILL, SIGSTOP
        unblock SIGINT, SIGQUIT
        sys     rt_sigprocmask, SIG_SETMASK, some, buffer, 8
        show_set buffer                                         #> SIGHUP SIGTERM
        show_blocked                                            #> SIGINT 40
        try     rt_sigprocmask, 3, some, 0, 8                   #> EINVAL
        try     rt_sigprocmask, 3, 0, buffer, 8                 #> 0
        try     rt_sigprocmask, SIG_BLOCK, some, 0, 16          #> EINVAL
        try     rt_sigprocmask, SIG_BLOCK, BAD, 0, 8            #> EFAULT
        try     rt_sigprocmask, SIG_BLOCK, 0, BAD, 8            #> EFAULT
        try     rt_sigpending, BAD, 8                           #> EFAULT
        try     rt_sigpending, buffer, 9                        #> EINVAL
        show_blocked                                            #> SIGINT 40
        quit
