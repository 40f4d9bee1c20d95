# A status travels up a chain of twenty generations.
# Exit status: 20
        .include "testing.inc"

main:   li      s1, 20
1:      call    fork
        bnez    a0, 2f
        addi    s1, s1, -1
        bnez    s1, 1b
        quit    0
2:      invoke  wait, 0
        addi    a0, a1, 1
        quit    a0
