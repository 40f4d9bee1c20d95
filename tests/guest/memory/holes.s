# Unmapping the middle of a mapping leaves both ends. MAP_FIXED replaces what was there with zeros.
        .include "testing.inc"

main:   map     s1, 3*PAGE
        li      t0, PAGE
        add     s2, s1, t0
        add     s3, s2, t0
        poke    s1, 1
        poke    s2, 2
        poke    s3, 3
        sys     munmap, s2, PAGE
        child
        peek    s1                                              #> 1
        peek    s3                                              #> 3
        peek    s2
        end_child
        reap                                                    #> killed SIGSEGV
        sys     mmap, s2, 2*PAGE, READ_WRITE, ANONYMOUS|MAP_FIXED, -1
        check   eq, a0, s2                                      #> yes
        peek    s1                                              #> 1
        peek    s3                                              #> 0
        sys     mmap, s1, PAGE, READ_WRITE, ANONYMOUS, -1
        check   ne, a0, s1                                      #> yes
        quit
