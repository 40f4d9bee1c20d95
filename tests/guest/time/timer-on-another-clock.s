# A timer on another process's CPU clock expires while its owner sleeps.
        .include "testing.inc"

        words   event, 0, SIGUSR1, SIGEV_SIGNAL, 0
        words   setting, 0, 0, 0, 0, 0, 0, 20000000, 0
        words   patience, 5, 0, 0, 0
        sigset  wanted, SIGUSR1
main:   block   SIGUSR1
        child
1:      j       1b
        end_child
        not     s1, s0                  # the id of its clock, as clock_getcpuclockid makes it
        slli    s1, s1, 3
        ori     s1, s1, 2
        try     timer_create, s1, event, flag                   #> 0
        lw      s1, flag
        try     timer_settime, s1, 0, setting                   #> 0
        try     rt_sigtimedwait, wanted, info, patience, 8      #> 10
        sys     kill, s0, SIGKILL
        quit
