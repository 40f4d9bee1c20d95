# A fault ends the process if its signal is blocked or ignored, or arises in its own handler.
        .include "testing.inc"

main:   child
        catch   SIGSEGV, SIG_IGN
        lw      a0, BAD(zero)
        end_child
        reap                                                    #> killed SIGSEGV
        child
        catch   SIGILL
        block   SIGILL
        .word   0
        end_child
        reap                                                    #> killed SIGILL
        child
        catch   SIGSEGV, faulty
faulty: lw      a0, BAD(zero)
        end_child
        reap                                                    #> killed SIGSEGV
        quit
