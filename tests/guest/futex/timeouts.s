# FUTEX_WAIT takes a duration and FUTEX_WAIT_BITSET a deadline. A timed-out waiter leaves the queue.
        .include "testing.inc"

        duration instant, 0
        duration brief, 20
main:   try     futex, flag, FUTEX_WAIT, 0, instant             #> ETIMEDOUT
        try     futex, flag, FUTEX_WAIT, 1, instant             #> EAGAIN
        call    now_ms
        mv      s1, a0
        try     futex, flag, FUTEX_WAIT, 0, brief               #> ETIMEDOUT
        call    now_ms
        sub     a0, a0, s1
        check   ge, a0, 20                                      #> yes
        sys     clock_gettime, CLOCK_MONOTONIC, buffer
        try     futex, flag, FUTEX_WAIT_BITSET, 0, buffer, 0, -1  #> ETIMEDOUT
        sys     clock_gettime, CLOCK_REALTIME, buffer
        try     futex, flag, FUTEX_WAIT_BITSET|FUTEX_CLOCK_REALTIME, 0, buffer, 0, -1  #> ETIMEDOUT
        try     futex, flag, FUTEX_WAKE, 1                      #> 0
        quit
