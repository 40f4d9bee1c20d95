# Reading standard input. These routines read a byte at a time, so they never take input that
# belongs to a later call or to another process.

        .globl  read_char, read_line, read_int

        .equ    WORD_SIZE, 32           # read_int looks at this much of a word, zero included

        .text

# read_char() -> a0 the next byte, or -1 at the end of the input or on an error
read_char:
        addi    sp, sp, -16
        li      a0, 0
        mv      a1, sp
        li      a2, 1
        li      a7, SYS_read
        ecall
        mv      t0, a0
        li      a0, -1
        blez    t0, 1f
        lbu     a0, 0(sp)
1:      addi    sp, sp, 16
        ret

# read_line(a0 buffer, a1 size) -> a0 length, or -1 if the input has ended
# Stores the line as a string, without its newline. What does not fit is left for the next call.
read_line:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        sw      s2, 0(sp)
        mv      s0, a0                  # the start
        mv      s1, a0                  # the next byte
        add     s2, a0, a1
        addi    s2, s2, -1              # the last byte, kept for the zero
        li      a0, 0
        blez    a1, 4f
1:      beq     s1, s2, 3f
        call    read_char
        bltz    a0, 2f
        li      t0, '\n'
        beq     a0, t0, 3f
        sb      a0, 0(s1)
        addi    s1, s1, 1
        j       1b
2:      sb      zero, 0(s1)
        beq     s1, s0, 4f              # a last line without a newline still counts
3:      sb      zero, 0(s1)
        sub     a0, s1, s0
4:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        lw      s2, 0(sp)
        addi    sp, sp, 16
        ret

# read_int() -> a0 number; a1 is 1 for a number, 0 for another word, -1 if the input has ended
# Skips white space, then takes one word and the byte that ends it. Without a number a0 is 0.
read_int:
        addi    sp, sp, -(WORD_SIZE + 16)
        sw      ra, WORD_SIZE + 4(sp)
        sw      s0, WORD_SIZE(sp)
        mv      s0, sp
1:      call    read_char
        bltz    a0, 3f
        li      t0, ' '
        ble     a0, t0, 2f
        addi    t0, sp, WORD_SIZE - 1
        beq     s0, t0, 1b
        sb      a0, 0(s0)
        addi    s0, s0, 1
        j       1b
2:      beq     s0, sp, 1b              # white space before the word
3:      li      a0, 0
        li      a1, -1
        beq     s0, sp, 4f
        sb      zero, 0(s0)
        mv      a0, sp
        call    parse_int
4:      lw      ra, WORD_SIZE + 4(sp)
        lw      s0, WORD_SIZE(sp)
        addi    sp, sp, WORD_SIZE + 16
        ret
