# Pids wrap around, and skip those that a zombie or a process group still uses.
# Orrery only: the host's pids belong to others too.
        .include "testing.inc"

main:   child   s1
        end_child
        child   s2
        sys     setpgid, 0, 0
        child
        hang
        end_child
        end_child
        reap    s2                                              #> exited 0
        li      s3, 0                                           # the previous pid
        li      s4, 0                                           # whether they have wrapped
1:      clone_task s0, CLONE_VM|CLONE_VFORK|SIGCHLD, leave
        sys     waitid, P_PID, s0, info, WEXITED
        beq     s0, s1, clash
        beq     s0, s2, clash
        slt     t0, s0, s3
        or      s4, s4, t0
        mv      s3, s0
        beqz    s4, 1b
        ble     s0, s2, 1b
        say     "wrapped"                                       #> wrapped
clash:  neg     s2, s2
        try     kill, s2, SIGKILL                               #> 0
        reap    s1                                              #> exited 0
leave:  quit
