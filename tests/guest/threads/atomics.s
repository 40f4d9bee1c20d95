# Four threads lose no update through amoadd or through lr and sc.
        .include "testing.inc"

        words   totals, 0, 0
main:   .irp    register, s1, s2, s3, s4
        thread  \register, worker
        .endr
        .irp    register, s1, s2, s3, s4
        invoke  thread_join, \register
        .endr
        peek    totals, 2                                       #> 80000 80000
        quit
worker: li      t0, 20000
        la      t1, totals
        addi    t2, t1, 4
        li      t3, 1
1:      amoadd.w zero, t3, (t1)
2:      lr.w    t4, (t2)
        addi    t4, t4, 1
        sc.w    t4, t4, (t2)
        bnez    t4, 2b
        addi    t0, t0, -1
        bnez    t0, 1b
        ret
