# Past RLIMIT_SIGPENDING sigqueue fails, while kill still gets its signal through.
# Orrery only: the count is shared with the user's other processes on a host.
        .include "testing.inc"

        words   message, 0, 0, SI_QUEUE, 0, 0, 0
main:   limit   RLIMIT_SIGPENDING, 2, 2
        block   40, 41, SIGUSR1
        keep    s1, getpid
        try     rt_sigqueueinfo, s1, 40, message                #> 0
        try     rt_sigqueueinfo, s1, 40, message                #> 0
        try     rt_sigqueueinfo, s1, 40, message                #> EAGAIN
        try     kill, s1, 41                                    #> 0
        try     kill, s1, SIGUSR1                               #> 0
        show_pending                                            #> SIGUSR1 40 41
        catch   40, SIG_IGN
        try     rt_sigqueueinfo, s1, 41, message                #> 0
        quit
