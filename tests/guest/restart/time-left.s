# An interrupted sleep reports the time left, unless it had a deadline.
        .include "testing.inc"

        duration long, 50000
        words   deadline, 0x7fffffff, 0, 0, 0
        words   left, -1, -1, -1, -1
main:   catch   SIGALRM, count
        every   5
        try     clock_nanosleep, CLOCK_MONOTONIC, TIMER_ABSTIME, deadline, left  #> EINTR
        peek    left                                            #> -1
        try     clock_nanosleep, CLOCK_MONOTONIC, 0, long, left  #> EINTR
        lw      s1, left
        check   lt, s1, 50                                      #> yes
        check   gt, s1, 40                                      #> yes
        peek    left+4                                          #> 0
        try     clock_nanosleep, CLOCK_MONOTONIC, 0, long, BAD  #> EFAULT
        quit
