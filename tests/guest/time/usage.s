# A child's CPU time is added to its parent's totals when it is reaped.
        .include "testing.inc"

main:   try     getrusage, 5, buffer                            #> EINVAL
        try     getrusage, RUSAGE_SELF, BAD                     #> EFAULT
        try     times, BAD                                      #> EFAULT
        child
        every   40, ITIMER_VIRTUAL
1:      j       1b
        end_child
        reap    s0, WEXITED|WNOWAIT                             #> killed SIGVTALRM
        sys     getrusage, RUSAGE_CHILDREN, buffer
        lw      s1, buffer + 4
        reap                                                    #> killed SIGVTALRM
        sys     getrusage, RUSAGE_CHILDREN, buffer
        lw      a0, buffer + 4
        sub     a0, a0, s1
        check   gt, a0, 10000                                   #> yes
        sys     times, buffer
        lw      a0, buffer + 8
        check   ge, a0, 1                                       #> yes
        quit
