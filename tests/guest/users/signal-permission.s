# A signal needs a matching user id, except SIGCONT within a session.
# Orrery only: the host's user may not be root.
# Run as root.
        .include "testing.inc"

main:   child   s1
        sys     setresuid, 5, 6, 7
        hang
        end_child
        await_state s1, S
        .macro  as_user id
        child
        sys     setuid, \id
        try     kill, s1, 0
        end_child
        invoke  waitpid, s0
        .endm
        as_user 5                                               #> 0
        as_user 6                                               #> EPERM
        as_user 7                                               #> 0
        child
        sys     setuid, 9
        try     kill, s1, SIGCONT                               #> 0
        sys     setsid
        try     kill, s1, SIGCONT                               #> EPERM
        end_child
        reap                                                    #> exited 0
        sys     kill, s1, SIGKILL
        reap    s1                                              #> killed SIGKILL
        quit
