# rt_sigaction's refusals. The actions of SIGKILL and SIGSTOP can be read but never set.
        .include "testing.inc"

        words   action, count, 0, 0, 0
        words   default, SIG_DFL, 0, 0, 0
main:   try     rt_sigaction, 0, action, 0, 8                   #> EINVAL
        try     rt_sigaction, 65, action, 0, 8                  #> EINVAL
        try     rt_sigaction, -1, 0, buffer, 8                  #> EINVAL
        try     rt_sigaction, SIGKILL, action, 0, 8             #> EINVAL
        try     rt_sigaction, SIGSTOP, default, 0, 8            #> EINVAL
        try     rt_sigaction, SIGUSR1, action, 0, 4             #> EINVAL
        try     rt_sigaction, SIGUSR1, BAD, 0, 8                #> EFAULT
        try     rt_sigaction, SIGUSR1, 0, HIGH, 8               #> EFAULT
        try     rt_sigaction, SIGUSR1, 0, 0, 8                  #> 0
        quit
