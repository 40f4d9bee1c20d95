# setitimer returns the old setting. A timer without an interval fires once, from the kernel.
        .include "testing.inc"

        words   long, 7, 0, 100, 0
        words   once, 0, 0, 0, 5000
        words   invalid, 0, 0, 0, 1000000
main:   try     setitimer, 3, long                              #> EINVAL
        try     setitimer, ITIMER_REAL, invalid                 #> EINVAL
        try     setitimer, ITIMER_REAL, BAD                     #> EFAULT
        try     getitimer, ITIMER_REAL, BAD                     #> EFAULT
        catch   SIGALRM, record, SA_SIGINFO
        sys     setitimer, ITIMER_REAL, long
        sys     setitimer, ITIMER_REAL, once, buffer
        peek    buffer, 2                                       #> 7 0
        lw      s1, buffer + 8
        check   gt, s1, 90                                      #> yes
        await   caught
        nap     20
        peek    caught                                          #> 1
        check_word info+SI_CODE, SI_KERNEL                      #> yes
        sys     getitimer, ITIMER_REAL, buffer
        peek    buffer, 4                                       #> 0 0 0 0
        quit
