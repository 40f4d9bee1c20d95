# A write larger than the pipe sleeps as often as it must, and every word arrives in order.
        .include "testing.inc"

        .equ    SIZE, 200000
main:   make_pipe
        map     s3, SIZE
        li      t0, SIZE
        add     s4, s3, t0
        child
        mv      t0, s3
1:      sw      t0, 0(t0)
        addi    t0, t0, 4
        bne     t0, s4, 1b
        try     write, s2, s3, SIZE                             #> 200000
        end_child
        sys     close, s2
        mv      s5, s3
2:      sub     a2, s4, s5
        sys     read, s1, s5, a2
        add     s5, s5, a0
        bgtz    a0, 2b
        reap                                                    #> exited 0
3:      lw      t0, 0(s3)
        bne     t0, s3, 4f
        addi    s3, s3, 4
        bne     s3, s4, 3b
4:      check   eq, s3, s4                                      #> yes
        quit
