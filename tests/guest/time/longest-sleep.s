# The largest durations do not wrap around into short ones.
        .include "testing.inc"

        words   longest, -1, 0x7fffffff, 999999999, 0
        words   far, 0, 1, 0, 0
main:   catch   SIGALRM, count
        every   5
        try     clock_nanosleep, CLOCK_MONOTONIC, 0, longest    #> EINTR
        try     clock_nanosleep, CLOCK_REALTIME, TIMER_ABSTIME, longest  #> EINTR
        try     clock_nanosleep, CLOCK_MONOTONIC, 0, far        #> EINTR
        try     futex, flag, FUTEX_WAIT, 0, longest             #> EINTR
        try     ppoll, 0, 0, longest, 0, 8                      #> EINTR
        quit
