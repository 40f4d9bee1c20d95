# kill's refusals. Signal 0 only checks that the target exists.
        .include "testing.inc"

main:   keep    s1, getpid
        try     kill, s1, 0                                     #> 0
        try     kill, s1, 65                                    #> EINVAL
        try     kill, s1, -1                                    #> EINVAL
        try     kill, NOBODY, 0                                 #> ESRCH
        try     kill, -NOBODY, 0                                #> ESRCH
        try     kill, 0x80000000, 0                             #> ESRCH
        quit
