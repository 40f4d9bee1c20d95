# A child whose exit signal is not SIGCHLD is seen only with __WCLONE or __WALL.
# Orrery only: qemu allows no exit signal but SIGCHLD.
        .include "testing.inc"

main:   catch   SIGUSR1, record, SA_SIGINFO
        clone_task s0, SIGUSR1, task
        await   caught
        peek    info, 3                                         #> 10 0 1
        reap                                                    #> ECHILD
        reap    s0, WEXITED|__WCLONE                            #> exited 2
        clone_task s0, 0, task
        reap    s0, WEXITED|__WALL                              #> exited 2
        clone_task s0, SIGCHLD, task
        reap    s0, WEXITED|__WCLONE                            #> ECHILD
        reap    s0, WEXITED|__WALL                              #> exited 2
        peek    caught                                          #> 1
        quit
task:   quit    2
