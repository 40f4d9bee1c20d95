# With no handler, a stop and a continuation leave a read, a sleep and a poll undisturbed.
        .include "testing.inc"

        duration brief, 60
        .macro  stop_and_continue
        nap     20
        sys     kill, s0, SIGSTOP
        sys     waitid, P_PID, s0, info, WSTOPPED|WEXITED|WNOWAIT
        sys     kill, s0, SIGCONT
        .endm
main:   make_pipe
        child
        get     s1                                              #> [data]
        end_child
        stop_and_continue
        put     s2, "data"
        reap                                                    #> exited 0
        child
        call    now_ms
        mv      s3, a0
        try     clock_nanosleep, CLOCK_MONOTONIC, 0, brief      #> 0
        call    now_ms
        sub     a0, a0, s3
        check   ge, a0, 60                                      #> yes
        end_child
        stop_and_continue
        reap                                                    #> exited 0
        child
        try     ppoll, 0, 0, brief, 0, 8                        #> 0
        end_child
        stop_and_continue
        reap                                                    #> exited 0
        quit
