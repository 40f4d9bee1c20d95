# A stop halts every thread, and SIGCONT restarts them.
        .include "testing.inc"

main:   map     s1, PAGE, MAP_SHARED
        child
        thread  s2, counter, s1
        hang
        end_child
        await   s1
        sys     kill, s0, SIGSTOP
        reap    s0, WSTOPPED                                    #> stopped SIGSTOP
        poke    s1, 0
        nap     20
        peek    s1                                              #> 0
        sys     kill, s0, SIGCONT
        await   s1
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        quit
counter:
        sw      a0, 0(a0)
        j       counter
