# Real-time signals queue with their values: lowest number first, then in the order sent.
        .include "testing.inc"

        words   message, 0, 0, SI_QUEUE, 0, 0, 0
        .macro  send signal, value
        poke    message+SI_VALUE, \value
        sys     rt_sigqueueinfo, s1, \signal, message
        .endm
main:   keep    s1, getpid
        catch   40, report, SA_SIGINFO
        block   40, 41
        send    41, 1
        send    40, 2
        send    41, 3
        send    40, 4
        send    40, 5
        show_pending                                            #> 40 41
        unblock 40                                              #> 40 2
                                                                #> 40 4
                                                                #> 40 5
        catch   41, report, SA_SIGINFO
        unblock 41                                              #> 41 1
                                                                #> 41 3
        quit
report: mv      s0, ra
        lw      s1, SI_VALUE(a1)
        say     "%d %d", a0, s1
        jr      s0
