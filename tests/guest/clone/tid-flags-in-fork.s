# Without CLONE_VM, each id is stored only in the memory of the side that it is meant for.
# Orrery only: qemu stores the parent's word in the child.
        .include "testing.inc"

main:   clone_task s0, CLONE_PARENT_SETTID|CLONE_CHILD_SETTID|SIGCHLD, task
        reap                                                    #> exited 0
        check_word parent_tid, s0                               #> yes
        peek    child_tid                                       #> 0
        quit
task:   sys     gettid
        lw      t0, child_tid
        sub     a0, a0, t0
        snez    a0, a0
        quit    a0
