# A caller works on the owner's memory under its own id, and finds its own memory and registers as they were.
# Orrery only: Linux has no ports.
        .include "testing.inc"

main:   invoke  port_create, add_up
        mv      s1, a0
        child
        li      t5, 55
        invoke  port_call, s1, 1, 2, 3
        mv      s3, t5
        result                                                  #> 6
        show    s3                                              #> 55
        invoke  port_call, s1, 10, 20, 30
        result                                                  #> 66
        peek    total                                           #> 0
        end_child
        reap                                                    #> exited 0
        peek    total                                           #> 66
        check_word visitor, s0                                  #> yes
        quit
add_up: lw      t1, total
        add     t1, t1, a0
        add     t1, t1, a1
        add     t1, t1, a2
        sw      t1, total, t0
        li      a7, SYS_getpid
        ecall
        sw      a0, visitor, t0
        mv      a0, t1
        ret
        words   total, 0
        words   visitor, 0
