# Code can be written, run and rewritten, but only in a page that allows execution.
        .include "testing.inc"

        .equ    LOAD_A0, 0x00000513                             # li a0, 0
        .equ    RETURN, 0x00008067
main:   map     s1, PAGE, MAP_PRIVATE, READ_WRITE|PROT_EXEC
        addi    s2, s1, 4
        poke    s2, RETURN
        .irp    value, 1, 2
        poke    s1, LOAD_A0|\value<<20
        fence.i
        jalr    s1
        result
        .endr
                                                                #> 1
                                                                #> 2
        sys     mprotect, s1, PAGE, READ_WRITE
        child
        jalr    s1
        end_child
        reap                                                    #> killed SIGSEGV
        quit
