# The parent-death signal comes when the thread that forked ends, though its process goes on.
        .include "testing.inc"

main:   map     s1, PAGE, MAP_SHARED
        thread  s0, forker, s1
        invoke  thread_join, s0
        reap    0, WEXITED, P_ALL                               #> killed SIGTERM
        quit
forker: mv      s1, a0
        child
        sys     prctl, PR_SET_PDEATHSIG, SIGTERM
        poke    s1, 1
        hang
        end_child
        await   s1
        call    thread_exit
