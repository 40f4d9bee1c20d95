# When a handler repairs the mapping, the faulting store runs again, once.
        .include "testing.inc"

main:   map     s1, 2*PAGE
        li      t0, PAGE
        add     s2, s1, t0
        sys     mprotect, s2, PAGE, PROT_NONE
        catch   SIGSEGV, repair, SA_SIGINFO
        li      t0, 0x01020304
        sw      t0, -2(s2)                                      # half in each page
        lw      a0, -2(s2)
        say     "%x", a0                                        #> 1020304
        peek    caught                                          #> 1
        check_word info+SI_ADDR, s2                             #> yes
        quit
repair: mv      s0, ra
        call    record
        sys     mprotect, s2, PAGE, READ_WRITE
        jr      s0
