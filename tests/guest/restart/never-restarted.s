# Sleeps, polls and timed futex waits fail with EINTR even under SA_RESTART.
        .include "testing.inc"

        duration long, 9000
main:   catch   SIGALRM, count, SA_RESTART
        every   5
        try     clock_nanosleep, CLOCK_MONOTONIC, 0, long       #> EINTR
        try     ppoll, 0, 0, 0, 0, 8                            #> EINTR
        try     pselect6, 0, 0, 0, 0, 0, 0                      #> EINTR
        try     futex, flag, FUTEX_WAIT, 0, long                #> EINTR
        quit
