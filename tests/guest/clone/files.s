# CLONE_FILES shares the descriptor table, which outlives the task that ends first.
# Orrery only: qemu's clone makes only plain forks and threads.
        .include "testing.inc"

main:   make_pipe
        clone_task s0, CLONE_FILES|SIGCHLD, task
        reap                                                    #> exited 0
        try     close, s2                                       #> EBADF
        put     20, "shared"
        get     s1                                              #> [shared]
        peek    flag                                            #> 0
        quit
task:   sys     dup3, s2, 20
        sys     close, s2
        poke    flag, 1
        quit
