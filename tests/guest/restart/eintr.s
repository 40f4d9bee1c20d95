# Without SA_RESTART, a handler makes every sleeping call fail.
        .include "testing.inc"

main:   make_pipe
        child
        hang
        end_child
        catch   SIGALRM, count
        every   5
        get     s1                                              #> EINTR
        reap                                                    #> EINTR
        try     futex, flag, FUTEX_WAIT, 0                      #> EINTR
        call    pause
        result                                                  #> EINTR
        every   0
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        quit
