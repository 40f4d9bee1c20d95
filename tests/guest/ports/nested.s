# Visits nest, a port survives its caller's exec, and each return lands in the memory that called.
# Orrery only: Linux has no ports.
        .include "testing.inc"

main:   on_exec execed
        poke    place, 1
        invoke  port_create, inner
        child
        poke    place, 2
        invoke  port_create, outer
        child
        exec_self
        end_child
        sys     waitid, P_ALL, 0, 0, WEXITED
        end_child
        j       parent
execed: invoke  port_call, 4
        result                                                  #> 12
        peek    place                                           #> 0
        quit
parent: reap                                                    #> exited 0
        quit
outer:  mv      s0, ra
        invoke  port_call, 3
        li      t0, 10
        mul     a0, a0, t0
        lw      t0, place
        add     a0, a0, t0
        jr      s0
inner:  lw      a0, place
        ret
        words   place, 0
