# With SIGCHLD ignored there are no zombies: a wait lasts until all children end, and then fails.
        .include "testing.inc"

main:   catch   SIGCHLD, SIG_IGN
        map     s1, PAGE, MAP_SHARED
        child
        end_child
        child
        nap     30
        poke    s1, 1
        end_child
        reap    0, WEXITED, P_ALL                               #> ECHILD
        peek    s1                                              #> 1
        quit
