# CLONE_PARENT makes a sibling: the caller's parent waits for it, and the caller cannot.
# Orrery only: qemu's clone makes only plain forks and threads.
        .include "testing.inc"

main:   keep    s1, getpid
        child
        clone_task s2, CLONE_PARENT|SIGCHLD, task
        reap    s2                                              #> ECHILD
        end_child 1
        reap                                                    #> exited 1
        reap    0, WEXITED, P_ALL                               #> exited 0
        quit
task:   sys     getppid
        sub     a0, a0, s1
        snez    a0, a0
        quit    a0
