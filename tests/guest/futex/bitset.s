# A wake reaches only the sleepers whose bits it shares.
        .include "testing.inc"

        words   target, 0
main:   thread  s1, sleeper
1:      nap     1
        sys     futex, flag, FUTEX_CMP_REQUEUE, 0, 1, target, 0
        beqz    a0, 1b
        try     futex, target, FUTEX_WAKE_BITSET, 1, 0, 0, 0    #> EINVAL
        try     futex, target, FUTEX_WAKE_BITSET, 1, 0, 0, 0b1001  #> 0
        try     futex, target, FUTEX_WAKE_BITSET, 1, 0, 0, 0b0011  #> 1
        invoke  thread_join, s1
        result                                                  #> 0
        quit
sleeper:
        sys     futex, flag, FUTEX_WAIT_BITSET, 0, 0, 0, 0b0110
        ret
