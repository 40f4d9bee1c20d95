# A timer's signal carries its value. While it is pending, further expiries count as overruns.
        .include "testing.inc"

        words   event, 1234, SIGUSR1, SIGEV_SIGNAL, 0
        words   setting, 0, 0, 2000000, 0, 0, 0, 2000000, 0
        sigset  wanted, SIGUSR1
main:   block   SIGUSR1
        try     timer_create, 99, event, flag                   #> EINVAL
        try     timer_create, CLOCK_MONOTONIC, event, flag      #> 0
        lw      s1, flag
        try     timer_settime, s1, 0, setting                   #> 0
        nap     30
        try     rt_sigtimedwait, wanted, info, 0, 8             #> 10
        check_word info+SI_CODE, SI_TIMER                       #> yes
        peek    info+SI_VALUE                                   #> 1234
        sys     timer_getoverrun, s1
        check   ge, a0, 10                                      #> yes
        sys     timer_gettime, s1, buffer
        peek    buffer, 4                                       #> 0 0 2000000 0
        try     timer_delete, s1                                #> 0
        try     timer_delete, 12345                             #> EINVAL
        quit
