# One argument may not exceed 32 pages.
# Orrery only: qemu cannot exec a guest program.
        .include "testing.inc"

        words   argv, own_program, 0, 0
main:   map     s1, 33*PAGE
        poke    argv+4, s1
        li      t0, 32 * PAGE
        add     t0, t0, s1
        li      t1, 0x78787878
1:      sw      t1, 0(s1)
        addi    s1, s1, 4
        bne     s1, t0, 1b
        try     execve, own_program, argv                       #> E2BIG
        quit
