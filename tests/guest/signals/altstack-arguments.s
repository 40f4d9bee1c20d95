# sigaltstack's refusals, and disabling.
        .include "testing.inc"

        words   stack, spare_stack, 0, SPARE_SIZE
        words   tiny, spare_stack, 0, 2047
        words   odd, spare_stack, 4, SPARE_SIZE
        words   disable, spare_stack, SS_DISABLE, 1
main:   sys     sigaltstack, 0, buffer
        peek    buffer, 3                                       #> 0 2 0
        try     sigaltstack, tiny                               #> ENOMEM
        try     sigaltstack, odd                                #> EINVAL
        try     sigaltstack, BAD                                #> EFAULT
        try     sigaltstack, 0, BAD                             #> EFAULT
        try     sigaltstack, stack                              #> 0
        try     sigaltstack, disable, buffer                    #> 0
        peek    buffer+4, 2                                     #> 0 16384
        sys     sigaltstack, 0, buffer
        peek    buffer, 3                                       #> 0 2 0
        quit
