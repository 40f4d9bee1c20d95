# The soft CPU limit sends SIGXCPU, and the hard one SIGKILL.
# Orrery only: it would spin for seconds on the host.
        .include "testing.inc"

main:   child
        catch   SIGXCPU
        limit   RLIMIT_CPU, 1, 2
1:      j       1b                                              #> caught SIGXCPU
        end_child
        reap                                                    #> killed SIGKILL
        quit
