# When the owner dies or execs, the visitor, the threads in line and all later callers get EOWNERDEAD.
# Orrery only: Linux has no ports.
        .include "testing.inc"

main:   on_exec execed
        li      s5, 0
        call    round                                           #> EOWNERDEAD
                                                                #> EOWNERDEAD
                                                                #> EOWNERDEAD
        li      s5, 1
        call    round                                           #> EOWNERDEAD
                                                                #> EOWNERDEAD
                                                                #> EOWNERDEAD
        quit
execed: nap     50
        quit

# The first time the visitor spins and the owner is killed. The second time it sleeps and the owner execs.
round:  mv      s6, ra
        child
        invoke  port_create, stay
        mv      s1, a0
        child   s2
        thread  s3, visit, s1
        mv      a0, s1
        call    visit
        invoke  thread_join, s3
        mv      a0, s1
        call    visit
        end_child
        nap     20
        bnez    s5, replace
        signal_self SIGKILL
replace:
        exec_self
        end_child
        nap     200
        jr      s6
visit:  mv      s7, ra
        invoke  port_call, a0, s5
        result
        jr      s7
stay:   beqz    a0, stay
        hang
