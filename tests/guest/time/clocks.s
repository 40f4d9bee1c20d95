# Clocks are 64-bit, do not go back, and refuse bad arguments.
        .include "testing.inc"

main:   try     clock_gettime, 99, buffer                       #> EINVAL
        try     clock_gettime, CLOCK_MONOTONIC, BAD             #> EFAULT
        try     clock_getres, 99, buffer                        #> EINVAL
        try     clock_getres, CLOCK_MONOTONIC, 0                #> 0
        li      s2, 0
        .irp    clock, 0, 1, 2, 3, 4, 5, 6, 7
        poke    buffer+4, -1
        poke    buffer+12, -1
        sys     clock_gettime, \clock, buffer
        lw      t0, buffer + 4
        lw      t1, buffer + 12
        or      s2, s2, a0
        or      s2, s2, t0
        or      s2, s2, t1
        .endr
        show    s2                                              #> 0
        call    now_ms
        mv      s1, a0
        nap     15
        call    now_ms
        sub     a0, a0, s1
        check   ge, a0, 15                                      #> yes
        quit
