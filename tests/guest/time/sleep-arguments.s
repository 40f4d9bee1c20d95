# clock_nanosleep's refusals. A deadline in the past returns at once.
        .include "testing.inc"

        words   too_many_nanoseconds, 0, 0, 1000000000, 0
        words   negative, -1, -1, 0, 0
        duration instant, 0
main:   try     clock_nanosleep, CLOCK_MONOTONIC, 0, too_many_nanoseconds  #> EINVAL
        try     clock_nanosleep, CLOCK_MONOTONIC, 0, negative   #> EINVAL
        try     clock_nanosleep, 99, 0, instant                 #> EINVAL
        try     clock_nanosleep, CLOCK_MONOTONIC, 0, BAD        #> EFAULT
        try     clock_nanosleep, CLOCK_MONOTONIC, 0, instant, BAD  #> 0
        try     clock_nanosleep, CLOCK_REALTIME, TIMER_ABSTIME, instant  #> 0
        quit
