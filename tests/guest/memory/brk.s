# The heap grows with zeros and shrinks. A refused request returns the old end.
        .include "testing.inc"

main:   keep    s1, brk, 0
        li      t0, 3 * PAGE + 5
        add     s2, s1, t0
        sys     brk, s2
        check   eq, a0, s2                                      #> yes
        addi    s3, s2, -5
        peek    s3                                              #> 0
        poke    s3, 9
        sys     brk, HIGH
        check   eq, a0, s2                                      #> yes
        sys     brk, PAGE
        check   eq, a0, s2                                      #> yes
        sys     brk, s1
        check   eq, a0, s1                                      #> yes
        sys     brk, s2
        peek    s3                                              #> 0
        quit
