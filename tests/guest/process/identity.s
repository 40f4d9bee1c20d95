# Pids, thread ids, groups and sessions on both sides of a fork.
        .include "testing.inc"

main:   keep    s1, getpid
        keep    s2, getpgid, 0
        keep    s3, getsid, 0
        sys     gettid
        check   eq, a0, s1                                      #> yes
        map     s4, PAGE, MAP_SHARED
        child
        sys     getppid
        check   eq, a0, s1                                      #> yes
        sys     getpgid, 0
        check   eq, a0, s2                                      #> yes
        sys     getsid, 0
        check   eq, a0, s3                                      #> yes
        sys     set_tid_address, flag
        poke    s4, a0
        end_child
        reap                                                    #> exited 0
        check_word s4, s0                                       #> yes
        check   ne, s0, s1                                      #> yes
        quit
