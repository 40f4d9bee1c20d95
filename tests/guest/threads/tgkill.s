# tgkill and tkill reach exactly one thread, with SI_TKILL.
        .include "testing.inc"

main:   catch   SIGUSR1, note_thread, SA_SIGINFO
        keep    s1, getpid
        thread  s0, worker
        try     tgkill, s1, s0, SIGUSR1                         #> 0
        await   caught
        check_word flag, s0                                     #> yes
        check_word info+SI_CODE, SI_TKILL                       #> yes
        check_word info+SI_PID, s1                              #> yes
        poke    caught, 0
        try     tkill, s1, SIGUSR1                              #> 0
        check_word flag, s1                                     #> yes
        try     tgkill, s0, s0, 0                               #> ESRCH
        try     tgkill, s1, NOBODY, 0                           #> ESRCH
        try     tgkill, 0, s0, 0                                #> EINVAL
        try     tgkill, s1, -1, 0                               #> EINVAL
        try     tgkill, s1, s0, 65                              #> EINVAL
        try     tkill, 0, 0                                     #> EINVAL
        quit
worker: hang
note_thread:
        li      a7, SYS_gettid
        ecall
        poke    flag, a0
        j       record
