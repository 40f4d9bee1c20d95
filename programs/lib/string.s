# Strings that end in a zero byte.

        .globl  strlen, strcmp, parse_int
        .text

# strlen(a0 text) -> a0 the number of bytes before the zero
strlen:
        mv      t0, a0
1:      lbu     t1, 0(t0)
        beqz    t1, 2f
        addi    t0, t0, 1
        j       1b
2:      sub     a0, t0, a0
        ret

# strcmp(a0 left, a1 right) -> a0 negative, zero or positive as left sorts before, with or after right
strcmp:
        lbu     t0, 0(a0)
        lbu     t1, 0(a1)
        addi    a0, a0, 1
        addi    a1, a1, 1
        bne     t0, t1, 1f
        bnez    t0, strcmp
1:      sub     a0, t0, t1
        ret

# parse_int(a0 text) -> a0 number; a1 is 1 if there was a digit, else 0
# Like C's atoi: white space, an optional sign, then digits up to the first other byte.
parse_int:
        lbu     t0, 0(a0)
        beqz    t0, 1f
        li      t1, ' '
        bgt     t0, t1, 1f
        addi    a0, a0, 1
        j       parse_int
1:      li      t2, 0                   # the magnitude
        li      a1, 0
        li      t3, -1                  # the sign
        li      t1, '-'
        beq     t0, t1, 3f
        li      t3, 1
        li      t1, '+'
        beq     t0, t1, 3f
2:      lbu     t0, 0(a0)
        addi    t0, t0, -'0'
        li      t1, 10
        bgeu    t0, t1, 4f
        mul     t2, t2, t1
        add     t2, t2, t0
        li      a1, 1
3:      addi    a0, a0, 1
        j       2b
4:      mul     a0, t2, t3
        ret
