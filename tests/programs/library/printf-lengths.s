# Text of every length around the first buffer's size arrives whole. snprintf cuts it to fit.
        .include "testing.inc"

        string  format, "%s"
        string  number, "%d"
main:   make_pipe
        li      s3, 0                                           # the length
        li      s4, 0                                           # mistakes
1:      la      t0, buffer
        add     t0, t0, s3
        li      t1, 'x'
        sb      t1, 0(t0)
        addi    s3, s3, 1
        invoke  dprintf, s2, format, buffer
        sys     read, s1, spare_stack, 1000
        invoke  strcmp, buffer, spare_stack
        snez    a0, a0
        add     s4, s4, a0
        li      t0, 300
        bne     s3, t0, 1b
        show    s4                                              #> 0
        invoke  snprintf, buffer, 4, number, 123456
        say     "%d %s", a0, buffer                             #> 6 123
        invoke  snprintf, 0, 0, number, -12
        result                                                  #> 3
        invoke  dprintf, CLOSED, number, 1
        result                                                  #> EBADF
        quit
