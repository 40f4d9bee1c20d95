# RLIMIT_NPROC counts the user's threads and zombies too.
# Orrery only: root is exempt, and a host's user has other processes.
        .include "testing.inc"

main:   limit   RLIMIT_NPROC, 8, 8
1:      call    fork
        beqz    a0, leave
        bgtz    a0, 1b
        result                                                  #> EAGAIN
        nap     10
        thread  s1, leave
        result                                                  #> EAGAIN
        reap    0, WEXITED, P_ALL                               #> exited 0
        child
        end_child 1
        reap                                                    #> exited 1
leave:  quit
