# A periodic timer whose signal is ignored still reads as at most one period from its next expiry.
        .include "testing.inc"

        words   every_5_ms, 0, 5000, 0, 5000
main:   catch   SIGALRM, SIG_IGN
        try     setitimer, ITIMER_REAL, every_5_ms, 0           #> 0
        nap     22
        try     getitimer, ITIMER_REAL, scratch                 #> 0
        lw      a0, scratch+12
        check   lt, a0, 5001                                    #> yes
        quit
