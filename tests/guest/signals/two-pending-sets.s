# One signal can be pending for the thread and for the process at once. The thread's comes first.
        .include "testing.inc"

        sigset  wanted, SIGUSR1
        duration instant, 0
main:   block   SIGUSR1
        signal_self SIGUSR1
        invoke  raise, SIGUSR1
        try     rt_sigtimedwait, wanted, info, instant, 8       #> 10
        check_word info+SI_CODE, SI_TKILL                       #> yes
        try     rt_sigtimedwait, wanted, info, instant, 8       #> 10
        check_word info+SI_CODE, SI_USER                        #> yes
        try     rt_sigtimedwait, wanted, info, instant, 8       #> EAGAIN
        quit
