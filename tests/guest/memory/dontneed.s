# MADV_DONTNEED empties private pages and leaves shared ones.
        .include "testing.inc"

        .equ    MADV_DONTNEED, 4
main:   map     s1
        map     s2, PAGE, MAP_SHARED
        poke    s1, 1
        poke    s2, 2
        try     madvise, s1, PAGE, MADV_DONTNEED                #> 0
        try     madvise, s2, PAGE, MADV_DONTNEED                #> 0
        peek    s1                                              #> 0
        peek    s2                                              #> 2
        try     madvise, buffer+1, PAGE, MADV_DONTNEED          #> EINVAL
        quit
