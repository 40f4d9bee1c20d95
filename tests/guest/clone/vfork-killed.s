# A parent held by CLONE_VFORK shows as D, yet SIGKILL ends it.
# Orrery only: qemu turns a vfork into a fork.
        .include "testing.inc"

main:   make_pipe
        child
        clone_task s0, CLONE_VM|CLONE_VFORK|SIGCHLD, task
        end_child
        await_state s0, D
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        put     s2, "x"
        sys     close, s2
        quit
task:   sys     read, s1, buffer, 1
        quit
