# SIGKILL ends a stopped process whose threads were spinning, sleeping and waiting.
        .include "testing.inc"

main:   make_pipe
        child
        thread  s3, spinner
        thread  s3, sleeper
        thread  s3, waiter
        put     s2, "x"
        invoke  thread_join, s3
        end_child
        get     s1                                              #> [x]
        .rept   5
        sys     kill, s0, SIGSTOP
        sys     kill, s0, SIGCONT
        .endr
        sys     kill, s0, SIGSTOP
        reap    s0, WSTOPPED                                    #> stopped SIGSTOP
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        quit
spinner:
        j       spinner
sleeper:
        hang
waiter: sys     futex, flag, FUTEX_WAIT, 0
        j       waiter
