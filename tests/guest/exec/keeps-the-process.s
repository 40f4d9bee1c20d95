# The pid, children, nice value, limits, umask and interval timers survive exec; POSIX timers do not.
# Orrery only: qemu cannot exec a guest program.
        .include "testing.inc"

main:   on_exec execed
        child
        end_child 6
        invoke  nice, 3
        limit   RLIMIT_NOFILE, 50, 60
        sys     umask, 5
        invoke  alarm, 100
        sys     timer_create, CLOCK_MONOTONIC, 0, flag
        peek    flag                                            #> 0
        exec_self
execed: reap    0, WEXITED, P_ALL                               #> exited 6
        try     getpriority, PRIO_PROCESS, 0                    #> 17
        sys     prlimit, 0, RLIMIT_NOFILE, 0, buffer
        peek    buffer, 4                                       #> 50 0 60 0
        try     umask, 0                                        #> 5
        invoke  alarm, 0
        check   gt, a0, 90                                      #> yes
        try     timer_delete, 0                                 #> EINVAL
        quit
