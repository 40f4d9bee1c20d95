# By default a stop and a continuation each send SIGCHLD.
        .include "testing.inc"

main:   catch   SIGCHLD, record, SA_SIGINFO
        child
        hang
        end_child
        sys     kill, s0, SIGSTOP
        await   caught
        check_word info+SI_CODE, CLD_STOPPED                    #> yes
        check_word info+SI_STATUS, SIGSTOP                      #> yes
        poke    caught, 0
        sys     kill, s0, SIGCONT
        await   caught
        check_word info+SI_CODE, CLD_CONTINUED                  #> yes
        check_word info+SI_STATUS, SIGCONT                      #> yes
        catch   SIGCHLD, SIG_DFL
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        quit
