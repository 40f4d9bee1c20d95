# waitid's fifth argument gets the child's own usage, with its voluntary switches.
# Orrery only: qemu ignores that argument.
        .include "testing.inc"

        .equ    VOLUNTARY_SWITCHES, 64
main:   child
        .rept   5
        nap     1
        .endr
        li      t0, 100000                                      # 20 ms
1:      addi    t0, t0, -1
        bnez    t0, 1b
        end_child
        try     waitid, P_PID, s0, info, WEXITED, buffer        #> 0
        lw      a0, buffer + 4
        check   ge, a0, 18000                                   #> yes
        check   le, a0, 24000                                   #> yes
        lw      a0, buffer + VOLUNTARY_SWITCHES
        check   ge, a0, 5                                       #> yes
        quit
