# A handler that interrupts a computation may ruin every register.
        .include "testing.inc"

        .macro  each instruction
        .irp    n, 1, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31
 \instruction \n
        .endr
        .endm
        .macro  fill n
        li      x\n, \n
        .endm
        .macro  sum n
        add     t0, t0, x\n
        .endm
        .macro  ruin n
        li      x\n, -1
        .endm
main:   catch   SIGALRM, vandal
        every   2
        each    fill
1:      lw      t0, caught
        addi    t0, t0, -5
        bltz    t0, 1b
        li      t0, 0
        each    sum
        mv      s0, t0
        show    s0                                              #> 489
        quit
vandal: mv      t0, ra
        each    ruin
        mv      ra, t0
        j       count
