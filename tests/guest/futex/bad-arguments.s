# The word must be aligned, readable and as expected.
        .include "testing.inc"

        words   too_many_nanoseconds, 0, 0, 1000000000, 0
        words   negative, -1, -1, 0, 0
main:   try     futex, flag, FUTEX_WAIT, 1                      #> EAGAIN
        try     futex, flag, FUTEX_WAIT|FUTEX_PRIVATE_FLAG, 1   #> EAGAIN
        try     futex, flag+1, FUTEX_WAIT, 0                    #> EINVAL
        try     futex, flag+2, FUTEX_WAKE, 1                    #> EINVAL
        try     futex, BAD, FUTEX_WAIT, 0                       #> EFAULT
        try     futex, BAD, FUTEX_WAKE, 1                       #> EFAULT
        try     futex, flag, FUTEX_WAIT, 0, BAD                 #> EFAULT
        try     futex, flag, FUTEX_WAIT, 0, too_many_nanoseconds  #> EINVAL
        try     futex, flag, FUTEX_WAIT, 0, negative            #> EINVAL
        try     futex, flag, FUTEX_WAIT_BITSET, 0, 0, 0, 0      #> EINVAL
        try     futex, flag, FUTEX_WAKE|FUTEX_CLOCK_REALTIME, 1  #> ENOSYS
        try     futex, flag, 77                                 #> ENOSYS
        try     futex, flag, FUTEX_WAKE, 1                      #> 0
        quit
