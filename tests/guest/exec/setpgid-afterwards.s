# A parent can no longer move a child that has execed.
# Orrery only: qemu cannot exec a guest program.
        .include "testing.inc"

main:   on_exec execed
        make_pipe s1, s2, O_CLOEXEC
        child
        exec_self
        end_child
        sys     close, s2
        get     s1                                              #> []
        try     setpgid, s0, s0                                 #> EACCES
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        quit
execed: hang
