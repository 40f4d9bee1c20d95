# A thread's id is stored before it runs, and cleared, with a futex wake, when it ends.
        .include "testing.inc"

main:   clone_task s0, THREAD|CLONE_SETTLS|CLONE_PARENT_SETTID|CLONE_CHILD_SETTID|CLONE_CHILD_CLEARTID, task
        check_word parent_tid, s0                               #> yes
        await   child_tid
        check_word child_tid, s0                                #> yes
        poke    flag, 1
1:      sys     futex, child_tid, FUTEX_WAIT, s0
        lw      t0, child_tid
        bnez    t0, 1b
        check_word buffer, TLS                                  #> yes
        check_word parent_tid, s0                               #> yes
        quit
task:   await   flag
        poke    buffer, tp
        sys     exit
