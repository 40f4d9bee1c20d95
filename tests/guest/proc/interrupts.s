# /proc/interrupts and /proc/stat count as the machine works.
# Orrery only: the host's counters include other work.
        .include "testing.inc"

main:   slurp   "/proc/stat"
        field   s1, 3
        li      t0, 300000                                      # 60 ms
1:      addi    t0, t0, -1
        bnez    t0, 1b
        slurp   "/proc/stat"
        field   a0, 3
        sub     a0, a0, s1
        check   ge, a0, 5                                       #> yes
        check   le, a0, 7                                       #> yes
        open_file s1, "/proc/interrupts"
        get     s1, 15                                          #> [           CPU0]
        quit
