# When two threads exec together, one wins and the program starts once.
# Orrery only: qemu cannot exec a guest program.
        .include "testing.inc"

main:   on_exec execed
        thread  s1, replacer
        thread  s1, replacer
        hang
replacer:
        nap     5
        exec_self
execed: nap     20
        say     "once"                                          #> once
        quit
