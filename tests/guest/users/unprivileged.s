# An ordinary user cannot change user, gain priority, raise a hard limit or touch root's processes.
# Orrery only: the host's user may be root.
        .include "testing.inc"

        words   higher, 10, 0, 99, 0
        words   priority, 1
main:   try     getuid                                          #> 1000
        try     setuid, 0                                       #> EPERM
        try     setresuid, -1, 0, -1                            #> EPERM
        try     setgid, 0                                       #> EPERM
        try     setuid, 1000                                    #> 0
        try     kill, 1, 0                                      #> EPERM
        try     tkill, 1, SIGKILL                               #> EPERM
        try     setpriority, PRIO_PROCESS, 1, 5                 #> EPERM
        try     setpriority, PRIO_PROCESS, 0, 5                 #> 0
        try     setpriority, PRIO_PROCESS, 0, 4                 #> EACCES
        try     sched_setscheduler, 0, SCHED_FIFO, priority     #> EPERM
        limit   RLIMIT_NOFILE, 10, 20
        try     prlimit, 0, RLIMIT_NOFILE, higher               #> EPERM
        try     prlimit, 1, RLIMIT_NOFILE, 0, buffer            #> EPERM
        quit
