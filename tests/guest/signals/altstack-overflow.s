# A frame that would run off the signal stack ends the process.
        .include "testing.inc"

        words   stack, spare_stack+2*PAGE, 0, 2*PAGE
main:   child
        sys     sigaltstack, stack
        catch   SIGUSR1, again_and_again, SA_ONSTACK|SA_NODEFER
again_and_again:
        signal_self SIGUSR1
        end_child
        reap                                                    #> killed SIGSEGV
        quit
