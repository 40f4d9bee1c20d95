# A new protection applies at once, even to a page just used, and the contents survive it.
        .include "testing.inc"

main:   catch   SIGSEGV, allow
        map     s1
        poke    s1, 5
        sys     mprotect, s1, PAGE, PROT_READ
        peek    s1                                              #> 5
        peek    caught                                          #> 0
        try     getcwd, s1, 100                                 #> EFAULT
        poke    s1, 6
        peek    caught                                          #> 1
        sys     mprotect, s1, PAGE, PROT_NONE
        try     write, 1, s1, 1                                 #> EFAULT
        peek    s1                                              #> 6
        peek    caught                                          #> 2
        quit
allow:  sys     mprotect, s1, PAGE, READ_WRITE
        j       count
