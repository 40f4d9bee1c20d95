# SIGCHLD carries the child's pid and fate. Catching it does not reap the child.
        .include "testing.inc"

main:   catch   SIGCHLD, record, SA_SIGINFO
        child
        end_child 12
        await   caught
        peek    info, 3                                         #> 17 0 1
        check_word info+SI_PID, s0                              #> yes
        peek    info+SI_STATUS                                  #> 12
        reap                                                    #> exited 12
        poke    caught, 0
        child
        signal_self SIGKILL
        end_child
        await   caught
        peek    info+SI_CODE                                    #> 2
        peek    info+SI_STATUS                                  #> 9
        reap                                                    #> killed SIGKILL
        quit
