# A shared page is shared even if first touched after the fork, and outlives one side's munmap.
        .include "testing.inc"

main:   map     s1, 2*PAGE, MAP_SHARED
        li      t0, PAGE
        add     s2, s1, t0
        sys     munmap, s1, PAGE
        child
        child
        poke    s2, 7
        sys     munmap, s2, PAGE
        end_child
        reap                                                    #> exited 0
        end_child
        reap                                                    #> exited 0
        peek    s2                                              #> 7
        quit
