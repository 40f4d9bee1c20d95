# At the limit on areas, munmap may trim one but not split it.
# Orrery only: the host has another limit.
        .include "testing.inc"

main:   map     s1, 70000*PAGE
        li      s2, 2*PAGE
1:      add     s1, s1, s2
        sys     munmap, s1, PAGE
        beqz    a0, 1b
        result                                                  #> ENOMEM
        li      t0, PAGE
        sub     s1, s1, t0
        try     munmap, s1, PAGE                                #> 0
        quit
