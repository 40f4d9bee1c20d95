# A futex in a shared page joins two processes. The same address in private pages does not.
        .include "testing.inc"

main:   map     s1, PAGE, MAP_SHARED
        child
        sys     futex, s1, FUTEX_WAIT, 0
        end_child a0
1:      nap     1
        sys     futex, s1, FUTEX_WAKE, 1
        beqz    a0, 1b
        reap                                                    #> exited 0
        poke    flag, 0
        child
        sys     futex, flag, FUTEX_WAIT, 0
        end_child
        nap     20
        try     futex, flag, FUTEX_WAKE, 1                      #> 0
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        quit
