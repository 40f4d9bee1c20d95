# A handler on the signal stack can catch the overflow of the ordinary one.
# Exit status: 3
        .include "testing.inc"

        words   stack, spare_stack, 0, SPARE_SIZE
main:   sys     sigaltstack, stack
        catch   SIGSEGV, handler, SA_ONSTACK
1:      addi    sp, sp, -2048
        sw      zero, 0(sp)
        j       1b
handler:
        call    announce                                        #> caught SIGSEGV
        quit    3
