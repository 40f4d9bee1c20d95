# Requeued sleepers belong to the new word, and a wake takes no more than it was asked to.
        .include "testing.inc"

        words   target, 0
main:   .irp    register, s1, s2, s3
        thread  \register, sleeper
        .endr
        try     futex, flag, FUTEX_CMP_REQUEUE, 0, 9, target, 1  #> EAGAIN
        try     futex, flag, FUTEX_REQUEUE, 0, -1, target       #> EINVAL
        li      s4, 3
1:      nap     1
        sys     futex, flag, FUTEX_CMP_REQUEUE, 0, 9, target, 0
        sub     s4, s4, a0
        bnez    s4, 1b
        try     futex, flag, FUTEX_WAKE, 9                      #> 0
        try     futex, target, FUTEX_WAKE, 1                    #> 1
        try     futex, target, FUTEX_REQUEUE, 1, 1, flag        #> 2
        try     futex, target, FUTEX_WAKE, 9                    #> 0
        try     futex, flag, FUTEX_WAKE, 9                      #> 1
        .irp    register, s1, s2, s3
        invoke  thread_join, \register
        or      s4, s4, a0
        .endr
        show    s4                                              #> 0
        quit
sleeper:
        sys     futex, flag, FUTEX_WAIT, 0
        ret
