# Ignoring SIGCHLD does not remove a zombie that already exists.
        .include "testing.inc"

main:   child
        end_child 4
        reap    s0, WEXITED|WNOWAIT                             #> exited 4
        catch   SIGCHLD, SIG_IGN
        reap                                                    #> exited 4
        quit
