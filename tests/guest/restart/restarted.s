# SA_RESTART restarts a pipe read, a wait and an untimed futex wait, with their first arguments.
        .include "testing.inc"

main:   make_pipe
        catch   SIGALRM, count, SA_RESTART
        child
        nap     30
        put     s2, "late"
        nap     30
        end_child 4
        every   3
        get     s1                                              #> [late]
        reap                                                    #> exited 4
        poke    caught, 0
        catch   SIGALRM, change_on_third, SA_RESTART
        try     futex, flag, FUTEX_WAIT, 0                      #> EAGAIN
        quit
change_on_third:
        lw      t0, caught
        srli    t0, t0, 1
        sw      t0, flag, t1
        j       count
