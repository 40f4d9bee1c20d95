# A fault's siginfo has the cause and the address, and the saved pc is that of the instruction.
        .include "testing.inc"

main:   .irp    signal, SIGSEGV, SIGILL, SIGTRAP
        catch   \signal, skip, SA_SIGINFO
        .endr
        li      s1, 7
read:   lw      s1, BAD(zero)
        peek    info, 4                                         #> 11 0 1 16
        check_word flag, read                                   #> yes
        show    s1                                              #> 7
        poke    main+1, 0
        check_word info+SI_CODE, SEGV_ACCERR                    #> yes
nonsense:   .word   0xffffffff
        peek    info, 3                                         #> 4 0 1
        check_word info+SI_ADDR, nonsense                       #> yes
trap:   ebreak
        peek    info, 3                                         #> 5 0 1
        check_word flag, trap                                   #> yes
        quit
skip:   lw      t0, UC_PC(a2)
        sw      t0, flag, t1
        addi    t0, t0, 4
        sw      t0, UC_PC(a2)
        j       record
