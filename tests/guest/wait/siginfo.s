# waitid fills in the signal, the code, the pid, the user and the status.
        .include "testing.inc"

main:   keep    s1, getuid
        child
        end_child 77
        reap                                                    #> exited 77
        peek    info, 3                                         #> 17 0 1
        check_word info+SI_PID, s0                              #> yes
        check_word info+SI_UID, s1                              #> yes
        child
        signal_self SIGTERM
        end_child
        reap                                                    #> killed SIGTERM
        peek    info, 3                                         #> 17 0 2
        quit
