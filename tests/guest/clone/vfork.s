# CLONE_VFORK holds the parent until the child ends or execs. A handler does not release it early.
# Orrery only: qemu turns a vfork into a fork.
        .include "testing.inc"

main:   on_exec execed
        catch   SIGUSR1, count
        keep    s1, getpid
        clone_task s0, CLONE_VM|CLONE_VFORK|SIGCHLD, slow
        peek    flag                                            #> 1
        peek    caught                                          #> 1
        reap                                                    #> exited 0
        clone_task s0, CLONE_VM|CLONE_VFORK|SIGCHLD, replace
        reap    s0, WEXITED|WNOHANG                             #> no change
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        quit
slow:   sys     kill, s1, SIGUSR1
        nap     20
        lw      t0, caught
        seqz    a0, t0
        poke    flag, a0
        quit
replace:
        exec_self
execed: hang
