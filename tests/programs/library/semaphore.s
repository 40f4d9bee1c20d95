# Two semaphores in a shared page make two processes take turns.
        .include "testing.inc"

main:   map     s1, PAGE, MAP_SHARED
        addi    s2, s1, 4
        invoke  sem_trywait, s1
        result                                                  #> EAGAIN
        invoke  sem_init, s1, 1
        child
        .rept   2
        invoke  sem_wait, s2
        say     "pong"
        invoke  sem_post, s1
        .endr
        end_child
        .rept   2
        invoke  sem_wait, s1
        say     "ping"
        invoke  sem_post, s2
        .endr
                                                                #> ping
                                                                #> pong
                                                                #> ping
                                                                #> pong
        reap                                                    #> exited 0
        peek    s1, 2                                           #> 1 0
        quit
