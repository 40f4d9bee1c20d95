# A handler runs in a process whose every page is in swap: its frame, its code and its data come back.
# Orrery only: it suspends a process.
        .include "testing.inc"

main:   catch   SIGUSR1, count
        child
        poke    scratch, 1234
        sys     rt_sigsuspend, flag, 8
        peek    caught
        peek    scratch
        end_child 7
        await_state s0, S
        try     suspend, s0, 0                                  #> 0
        nap     100
        slurp   "/proc/%d/status", s0
        show_line "VmRSS"                                       #> VmRSS:\t       0 kB
        sys     kill, s0, SIGUSR1
        nap     100
        say     "held"                                          #> held
        sys     resume, s0
                                                                #> 1
                                                                #> 1234
        reap                                                    #> exited 7

        child
        hang
        end_child
        await_state s0, S
        sys     suspend, s0, 0
        nap     100
        sys     kill, s0, SIGTERM
        reap                                                    #> killed SIGTERM
        quit
