# One argument may not exceed 32 pages.
# Orrery only: qemu cannot exec a guest program.
        .include "testing.inc"

        words   argv, 0, 0, 0
main:   lw      s0, 0(a1)
        poke    argv, s0
        map     s1, 33*PAGE
        poke    argv+4, s1
        li      t0, 32 * PAGE
        add     t0, t0, s1
        li      t1, 0x78787878
1:      sw      t1, 0(s1)
        addi    s1, s1, 4
        bne     s1, t0, 1b
        try     execve, s0, argv                                #> E2BIG
        quit
