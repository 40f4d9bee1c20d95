# CLONE_VM shares memory, even mappings made later, between two processes. Descriptors stay apart.
# Orrery only: qemu's clone makes only plain forks and threads.
        .include "testing.inc"

main:   make_pipe
        clone_task s0, CLONE_VM|SIGCHLD, task
        reap                                                    #> exited 0
        lw      s3, flag
        peek    s3                                              #> 42
        try     close, s1                                       #> 0
        quit
task:   map     s3
        poke    s3, 42
        poke    flag, s3
        sys     close, s1
        quit
