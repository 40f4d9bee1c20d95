# The frame is a siginfo and then a ucontext, which holds the old mask, the pc and the registers.
        .include "testing.inc"

main:   catch   SIGUSR1, handler, SA_SIGINFO
        block   SIGHUP, 40
        mv      s5, sp
        li      s6, 66
        signal_self SIGUSR1
resumed:
        quit
handler:
        mv      s0, ra
        mv      s1, a1
        mv      s2, a2
        result                                                  #> 10
        check   eq, s1, sp                                      #> yes
        sub     a0, s2, s1
        result                                                  #> 128
        andi    a0, sp, 15
        result                                                  #> 0
        addi    a0, s2, UC_MASK
        show_set a0                                             #> SIGHUP 40
        lw      a0, UC_PC(s2)
        check   eq, a0, resumed                                 #> yes
        lw      a0, UC_PC + 4 * 2(s2)
        check   eq, a0, s5                                      #> yes
        lw      a0, UC_PC + 4 * 10(s2)
        result                                                  #> 0
        lw      a0, UC_PC + 4 * 22(s2)
        result                                                  #> 66
        lw      a0, UC_STACK + 4(s2)
        check   eq, a0, SS_DISABLE                              #> yes
        jr      s0
