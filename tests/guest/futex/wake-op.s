# FUTEX_WAKE_OP changes the second word even when nobody sleeps.
        .include "testing.inc"

        .equ    ADD_5, 1 << 28 | 5 << 12
        .equ    SET_BIT_4, (8 | 2) << 28 | 4 << 12
        words   second, 10
main:   try     futex, flag, FUTEX_WAKE_OP, 1, 1, second, ADD_5  #> 0
        peek    second                                          #> 15
        try     futex, flag, FUTEX_WAKE_OP, 1, 1, second, SET_BIT_4  #> 0
        peek    second                                          #> 31
        try     futex, flag, FUTEX_WAKE_OP, 1, 1, BAD, ADD_5    #> EFAULT
        quit
