# PR_SET_TRAP_DIVIDE turns a zero divisor into SIGFPE, for children too, until it is turned off.
# Orrery only: Linux has no such option.
        .include "testing.inc"

main:   try     prctl, PR_SET_TRAP_DIVIDE, 1                    #> 0
        child
        remu    a0, a0, zero
        end_child
        reap                                                    #> killed SIGFPE
        catch   SIGFPE, relent, SA_SIGINFO
divide: div     s1, s1, zero
        peek    info, 3                                         #> 8 0 1
        check_word info+SI_ADDR, divide                         #> yes
        show    s1                                              #> -1
        quit
relent: mv      s0, ra
        call    record
        sys     prctl, PR_SET_TRAP_DIVIDE, 0
        jr      s0
