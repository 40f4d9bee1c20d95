# Writes of 4096 bytes from three processes never interleave, even when the pipe is full.
        .include "testing.inc"

        .equ    BLOCKS, 20
main:   make_pipe
        .irp    mark, 1, 2, 3
        child
        poke    buffer, \mark
        poke    buffer+PAGE-4, \mark
        j       writer
        end_child
        .endr
        sys     close, s2
        li      s3, 0                                           # whole blocks
1:      sys     read, s1, buffer, 1000
        beqz    a0, 2f
        sys     read, s1, buffer+1000, PAGE-1000
        lw      t0, buffer
        lw      t1, buffer + PAGE - 4
        bne     t0, t1, 1b
        beqz    t0, 1b
        addi    s3, s3, 1
        j       1b
2:      show    s3                                              #> 60
        quit
writer: li      s3, BLOCKS
3:      sys     write, s2, buffer, PAGE
        addi    s3, s3, -1
        bnez    s3, 3b
        quit
