# Threads share a pid, a parent, memory and descriptors. They are not children.
        .include "testing.inc"

        words   pid, 0
main:   sys     getpid
        poke    pid, a0
        keep    s2, getppid
        thread  s0, worker
        reap    0, WEXITED|__WALL, P_ALL                        #> ECHILD
        poke    flag, 1
        invoke  thread_join, s0
        j       joined
worker: await   flag
        sys     getpid
        check_word pid, a0                                      #> yes
        sys     gettid
        check_word pid, a0                                      #> no
        sys     dup3, 1, 30
        sys     getppid
        call    thread_exit
joined: check   eq, a0, s2                                      #> yes
        try     close, 30                                       #> 0
        quit
