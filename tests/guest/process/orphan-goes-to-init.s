# Init adopts both living and dead orphans, and reaps them.
# Orrery only: a host may have a subreaper between the test and its init.
        .include "testing.inc"

main:   map     s1, PAGE, MAP_SHARED
        child
        child   s2
        end_child
        sys     waitid, P_PID, s2, info, WEXITED|WNOWAIT
        poke    s1, s2
        end_child
        reap                                                    #> exited 0
        lw      s2, 0(s1)
1:      nap     1
        sys     kill, s2, 0
        beqz    a0, 1b
        result                                                  #> ESRCH
        make_pipe s3, s4
        child
        keep    s5, getpid
        child
2:      nap     1
        sys     getppid
        beq     a0, s5, 2b
        result                                                  #> 1
        end_child
        end_child
        sys     close, s4
        get     s3                                              #> []
        reap                                                    #> exited 0
        quit
