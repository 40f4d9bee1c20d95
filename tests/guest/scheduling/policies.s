# Each policy has its range of priorities. A policy is inherited.
        .include "testing.inc"

        words   zero_priority, 0
        words   one_priority, 1
main:   try     sched_get_priority_min, SCHED_FIFO              #> 1
        try     sched_get_priority_max, SCHED_RR                #> 99
        try     sched_get_priority_max, SCHED_NORMAL            #> 0
        try     sched_get_priority_max, 42                      #> EINVAL
        try     sched_setscheduler, 0, SCHED_NORMAL, one_priority  #> EINVAL
        try     sched_setscheduler, 0, 42, zero_priority        #> EINVAL
        try     sched_setscheduler, 0, SCHED_NORMAL, 0          #> EINVAL
        try     sched_getscheduler, -1                          #> EINVAL
        try     sched_getscheduler, NOBODY                      #> ESRCH
        try     sched_setscheduler, 0, SCHED_BATCH, zero_priority  #> 0
        child
        try     sched_getscheduler, 0                           #> 3
        end_child
        reap                                                    #> exited 0
        try     sched_setaffinity, 0, 8, buffer                 #> EINVAL
        quit
