# A queued signal carries its value. Nobody may pose as the kernel or as kill to another process.
        .include "testing.inc"

        words   message, 0, 0, SI_QUEUE, 111, 222, 333
        words   forged, 0, 0, SI_USER, 0, 0, 0
        words   forged_tkill, 0, 0, SI_TKILL, 0, 0, 0
main:   catch   SIGUSR1, record, SA_SIGINFO
        keep    s1, getpid
        try     rt_sigqueueinfo, s1, SIGUSR1, message           #> 0
        peek    info, 6                                         #> 10 0 -1 111 222 333
        try     rt_tgsigqueueinfo, s1, s1, SIGUSR1, message     #> 0
        peek    caught                                          #> 2
        try     rt_sigqueueinfo, s1, 0, message                 #> 0
        try     rt_sigqueueinfo, s1, 65, message                #> EINVAL
        try     rt_sigqueueinfo, s1, SIGUSR1, BAD               #> EFAULT
        try     rt_sigqueueinfo, NOBODY, SIGUSR1, message       #> ESRCH
        child
        try     rt_sigqueueinfo, s1, SIGUSR1, forged            #> EPERM
        try     rt_sigqueueinfo, s1, SIGUSR1, forged_tkill      #> EPERM
        end_child
        reap                                                    #> exited 0
        quit
