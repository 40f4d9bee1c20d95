# A child inherits actions, the mask and the signal stack, but no pending signal and no timer.
        .include "testing.inc"

        words   stack, spare_stack, 0, SPARE_SIZE
main:   catch   SIGUSR1
        catch   SIGUSR2, SIG_IGN
        block   SIGHUP
        signal_self SIGHUP
        sys     sigaltstack, stack
        invoke  alarm, 100
        child
        signal_self SIGUSR1                                     #> caught SIGUSR1
        signal_self SIGUSR2
        show_blocked                                            #> SIGHUP
        show_pending                                            #> none
        sys     sigaltstack, 0, buffer
        check_word buffer, spare_stack                          #> yes
        invoke  alarm, 0
        result                                                  #> 0
        catch   SIGUSR1, SIG_IGN
        end_child
        reap                                                    #> exited 0
        signal_self SIGUSR1                                     #> caught SIGUSR1
        show_pending                                            #> SIGHUP
        quit
