# Any thread may wait for the process's children, unless it asks for only its own.
        .include "testing.inc"

main:   child
        end_child 8
        thread  s1, waiter
        invoke  thread_join, s1
        j       joined
waiter: reap    0, WEXITED|__WNOTHREAD, P_ALL                   #> ECHILD
        reap    0, WEXITED, P_ALL                               #> exited 8
        call    thread_exit
joined: reap                                                    #> ECHILD
        quit
