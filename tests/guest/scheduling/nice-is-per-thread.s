# On Linux each thread has a nice value of its own.
        .include "testing.inc"

main:   keep    s1, getpriority, PRIO_PROCESS, 0
        thread  s0, humble
        invoke  thread_join, s0
        result                                                  #> 1
        sys     getpriority, PRIO_PROCESS, 0
        check   eq, a0, s1                                      #> yes
        quit
humble: sys     setpriority, PRIO_PROCESS, 0, 19
        sys     getpriority, PRIO_PROCESS, 0
        ret
