# Every standard signal that does not stop a process either ends it or is ignored.
        .include "testing.inc"

        .macro  fate signal
        child
        signal_self \signal
        end_child
        reap
        .endm
main:   fate    SIGCHLD                                         #> exited 0
        fate    SIGCONT                                         #> exited 0
        fate    SIGURG                                          #> exited 0
        fate    SIGWINCH                                        #> exited 0
        li      s2, 0
        .irp    signal, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 24, 25, 26, 27, 29, 30, 31
        child
        signal_self \signal
        end_child
        invoke  waitpid, s0
        addi    a1, a1, -128 - \signal
        seqz    a1, a1
        add     s2, s2, a1
        .endr
        show    s2                                              #> 23
        quit
