# A mutex holds its owner's id, even after a fork, and excludes threads that yield inside it.
        .include "testing.inc"

        words   lock, 0
        words   total, 0
main:   invoke  mutex_trylock, lock
        result                                                  #> 0
        invoke  mutex_trylock, lock
        result                                                  #> EBUSY
        call    gettid
        check_word lock, a0                                     #> yes
        invoke  mutex_unlock, lock
        child
        invoke  mutex_lock, lock
        call    gettid
        check_word lock, a0                                     #> yes
        end_child
        reap                                                    #> exited 0
        .irp    register, s1, s2, s3, s4
        thread  \register, worker
        .endr
        .irp    register, s1, s2, s3, s4
        invoke  thread_join, \register
        .endr
        peek    total                                           #> 400
        peek    lock                                            #> 0
        quit
worker: li      s0, 100
1:      invoke  mutex_lock, lock
        lw      s1, total
        call    yield
        addi    s1, s1, 1
        poke    total, s1
        invoke  mutex_unlock, lock
        addi    s0, s0, -1
        bnez    s0, 1b
        call    thread_exit
