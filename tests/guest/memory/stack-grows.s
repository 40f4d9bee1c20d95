# The stack grows on demand, for the kernel's writes too. Misaligned words may straddle pages.
        .include "testing.inc"

main:   li      t0, 1024 * 1024
        sub     sp, sp, t0
        try     uname, sp                                       #> 0
        li      t0, 0x11223344
        la      s1, buffer + PAGE
        sw      t0, -1(s1)
        lw      s2, -1(s1)
        lhu     s3, 0(s1)
        say     "%x %x", s2, s3                                 #> 11223344 2233
        quit
