# Twelve threads on three carriers yield, sleep, create and join, and no step is lost or done twice.
        .include "testing.inc"

main:   li      s0, 12
1:      invoke  uthread_create, worker, s0
        addi    s0, s0, -1
        bnez    s0, 1b
        invoke  uthread_run, 3
        result                                                  #> 0
        peek    total                                           #> 1560
        sys     dup, 0
        result                                                  #> 3
        quit

# Adds its number to the total 20 times: 20 * (1 + ... + 12) in all.
worker: mv      s0, a0
        li      s1, 20
1:      invoke  uthread_create, same, s0
        mv      s2, a0
        call    uthread_yield
        invoke  uthread_join, s2
        la      t0, total
        amoadd.w zero, a0, (t0)
        andi    t0, s1, 7
        bnez    t0, 2f
        invoke  uthread_sleep_ms, s0
2:      addi    s1, s1, -1
        bnez    s1, 1b
        call    uthread_exit
same:   ret
        words   total, 0
