# A PI futex holds its owner's id. Only the owner may unlock it, which hands it to a waiter.
        .include "testing.inc"

main:   keep    s1, gettid
        try     futex, flag, FUTEX_UNLOCK_PI                    #> EPERM
        try     futex, flag, FUTEX_LOCK_PI                      #> 0
        check_word flag, s1                                     #> yes
        try     futex, flag, FUTEX_LOCK_PI                      #> EDEADLK
        thread  s0, contender
1:      nap     1
        lw      t0, flag
        bgez    t0, 1b
        try     futex, flag, FUTEX_UNLOCK_PI                    #> 0
        lw      a0, flag
        slli    a0, a0, 2
        srli    a0, a0, 2
        check   eq, a0, s0                                      #> yes
        poke    buffer, NOBODY
        try     futex, buffer, FUTEX_LOCK_PI                    #> ESRCH
        quit
contender:
        sys     futex, flag, FUTEX_LOCK_PI
        hang
