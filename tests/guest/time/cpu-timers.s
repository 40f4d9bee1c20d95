# The virtual and profiling timers count CPU time, not sleep.
        .include "testing.inc"

main:   child
        every   40, ITIMER_VIRTUAL
        nap     80
        say     "slept"                                         #> slept
1:      j       1b
        end_child
        reap                                                    #> killed SIGVTALRM
        child
        every   10, ITIMER_PROF
2:      sys     getpid
        j       2b
        end_child
        reap                                                    #> killed SIGPROF
        quit
