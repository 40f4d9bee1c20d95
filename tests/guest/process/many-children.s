# Fifty children at once are each reaped exactly once.
        .include "testing.inc"

main:   li      s1, 50
1:      child
        end_child s1
        addi    s1, s1, -1
        bnez    s1, 1b
        li      s2, 0
2:      sys     waitid, P_ALL, 0, info, WEXITED
        bltz    a0, 3f
        lw      t0, info + SI_STATUS
        add     s2, s2, t0
        j       2b
3:      result                                                  #> ECHILD
        show    s2                                              #> 1275
        quit
