# A barrier: each thread signals its arrival, and one broadcast releases them all.
        .include "testing.inc"

        words   lock, 0
        words   arrival, 0
        words   release, 0
        words   arrived, 0
main:   .irp    register, s1, s2, s3
        thread  \register, worker
        .endr
        invoke  mutex_lock, lock
1:      lw      t0, arrived
        li      t1, 3
        beq     t0, t1, 2f
        invoke  cond_wait, arrival, lock
        j       1b
2:      poke    flag, 1
        invoke  cond_broadcast, release
        invoke  mutex_unlock, lock
        .irp    register, s1, s2, s3
        invoke  thread_join, \register
        .endr
        peek    caught                                          #> 3
        quit
worker: invoke  mutex_lock, lock
        lw      a0, arrived
        addi    a0, a0, 1
        poke    arrived, a0
        invoke  cond_signal, arrival
3:      lw      t0, flag
        bnez    t0, 4f
        invoke  cond_wait, release, lock
        j       3b
4:      call    count
        invoke  mutex_unlock, lock
        call    thread_exit
