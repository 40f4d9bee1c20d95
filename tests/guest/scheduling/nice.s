# The nice value is clamped, is inherited, and reads back as 20 minus itself.
        .include "testing.inc"

main:   try     getpriority, 9, 0                               #> EINVAL
        try     setpriority, 9, 0, 0                            #> EINVAL
        try     getpriority, PRIO_PROCESS, NOBODY               #> ESRCH
        try     setpriority, PRIO_PGRP, NOBODY, 19              #> ESRCH
        try     setpriority, PRIO_PROCESS, 0, 1000              #> 0
        try     getpriority, PRIO_PROCESS, 0                    #> 1
        child
        sys     setpgid, 0, 0
        try     getpriority, PRIO_PGRP, 0                       #> 1
        end_child
        reap                                                    #> exited 0
        quit
