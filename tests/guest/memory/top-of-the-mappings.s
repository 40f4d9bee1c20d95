# mmap does not hand out addresses that a fixed mapping holds, even one that reaches above its usual range.
# Orrery only: the address belongs to Orrery's memory map.
        .include "testing.inc"

        .equ    BELOW_THE_TOP, 0x77fe0000

main:   keep    s1, mmap, BELOW_THE_TOP, 32*PAGE, READ_WRITE, ANONYMOUS|MAP_FIXED, -1
        map     s2
        check   ltu, s2, s1                                     #> yes
        quit
