# kill reports the sender's pid and user.
        .include "testing.inc"

main:   catch   SIGUSR2, record, SA_SIGINFO
        keep    s1, getpid
        keep    s2, getuid
        child
        sys     kill, s1, SIGUSR2
        end_child
        await   caught
        peek    info, 3                                         #> 12 0 0
        check_word info+SI_PID, s0                              #> yes
        check_word info+SI_UID, s2                              #> yes
        reap                                                    #> exited 0
        quit
