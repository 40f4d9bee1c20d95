# Making a copied page writable again does not make it shared.
        .include "testing.inc"

main:   map     s1
        poke    s1, 1
        sys     mprotect, s1, PAGE, PROT_READ
        child
        sys     mprotect, s1, PAGE, READ_WRITE
        poke    s1, 2
        end_child
        reap                                                    #> exited 0
        peek    s1                                              #> 1
        quit
