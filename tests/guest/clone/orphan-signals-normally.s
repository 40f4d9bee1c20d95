# Adoption resets a child's exit signal to SIGCHLD.
# Orrery only: qemu allows no exit signal but SIGCHLD.
        .include "testing.inc"

main:   sys     prctl, PR_SET_CHILD_SUBREAPER, 1
        child
        clone_task s1, SIGUSR1, task
        end_child
        reap                                                    #> exited 0
        reap    0, WEXITED, P_ALL                               #> exited 5
        quit
task:   nap     10
        quit    5
