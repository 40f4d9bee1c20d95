# Division never traps unless the process asks.
        .include "testing.inc"

main:   li      s1, 7
        li      s2, 0x80000000
        li      s3, -1
        div     s4, s1, zero
        rem     s5, s1, zero
        div     s6, s2, s3
        rem     s7, s2, s3
        say     "%d %d %x %d", s4, s5, s6, s7                   #> -1 7 80000000 0
        quit
