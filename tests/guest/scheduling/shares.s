# Two spinners at nice 0 and nice 10 share one CPU as their weights do, 1024 to 110.
# Orrery only: it needs a CPU to itself.
        .include "testing.inc"

main:   map     s3, PAGE, MAP_SHARED
        child   s1
        j       spin
        end_child
        child   s2
        invoke  nice, 10
        addi    s3, s3, 4
spin:   lw      t0, 0(s3)
        addi    t0, t0, 1
        sw      t0, 0(s3)
        j       spin
        end_child
        nap     500
        sys     kill, s1, SIGKILL
        sys     kill, s2, SIGKILL
        lw      t0, 0(s3)
        lw      t1, 4(s3)
        divu    s4, t0, t1
        check   ge, s4, 8                                       #> yes
        check   le, s4, 10                                      #> yes
        reap    s1                                              #> killed SIGKILL
        reap    s2                                              #> killed SIGKILL
        quit
