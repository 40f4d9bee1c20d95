# pselect leaves only the ready descriptors in its sets, and counts them.
        .include "testing.inc"

        words   readers, 0
        words   writers, 0
        duration brief, 5
        sigset  nothing, 0
        words   mask, nothing, 8
main:   make_pipe
        poke    readers, 1<<3
        try     pselect6, 5, readers, 0, 0, brief               #> 0
        peek    readers                                         #> 0
        put     s2, "x"
        poke    readers, 1<<3|1<<4
        poke    writers, 1<<3|1<<4
        try     pselect6, 5, readers, writers                   #> 2
        peek    readers                                         #> 8
        peek    writers                                         #> 16
        poke    readers, 1<<20
        try     pselect6, 21, readers                           #> EBADF
        try     pselect6, -1, 0, 0, 0, brief                    #> EINVAL
        try     pselect6, 5, BAD                                #> EFAULT
        catch   SIGUSR1
        block   SIGUSR1
        signal_self SIGUSR1
        try     pselect6, 0, 0, 0, 0, 0, mask                   #> caught SIGUSR1
                                                                #> EINTR
        show_blocked                                            #> SIGUSR1
        quit
