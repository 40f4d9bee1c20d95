# exec closes only the descriptors marked close-on-exec, and not in a table that it shared.
# Orrery only: qemu cannot exec a guest program.
        .include "testing.inc"

main:   on_exec execed
        make_pipe
        put     s2, "kept"
        sys     dup3, s1, 10
        sys     dup3, s1, 11, O_CLOEXEC
        clone_task s0, CLONE_FILES|SIGCHLD, task
        j       parent
task:   exec_self
execed: get     11                                              #> EBADF
        get     10                                              #> [kept]
        sys     close, 10
        quit
parent: reap                                                    #> exited 0
        try     close, 10                                       #> 0
        try     close, 11                                       #> 0
        quit
