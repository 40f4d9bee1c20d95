# The formatter behind printf.
#
#   %d %i  signed decimal     %u  unsigned decimal     %x  hexadecimal
#   %s     string             %c  character            %%  a percent sign
#   %p     0x and hexadecimal %o  octal                %X  hexadecimal, in capitals
#
# A width may follow the %: %5d pads with spaces, %05d with zeros, and %-5d pads on the right.
# An l or z before the conversion changes nothing, since a long has 32 bits.
# Any other conversion is copied as it stands, and uses no value.

        .globl  vsnprintf

# Appends one byte if it fits, and counts it either way.
        .macro  put byte
        bgeu    a0, a1, 9f
        sb      \byte, 0(a0)
9:      addi    a0, a0, 1
        .endm

        .macro  branch_if character, label
        li      t1, \character
        beq     t0, t1, \label
        .endm

        .text

# vsnprintf(a0 buffer, a1 size, a2 format, a3 array of values) -> a0 length of the whole text
# Stores at most size bytes, of which the last is a zero.
#
#   a0 next byte of the buffer    a4 width                  t2, t3 start and end of the field
#   a1 end of the buffer          a5 flag: '-', '0' or 0    t4 the field's sign: '-' or 0
#   a2 next byte of the format    a6 start of the buffer
#   a3 next value
vsnprintf:
        addi    sp, sp, -16             # digits are built here
        mv      a6, a0
        add     a1, a0, a1
next_byte:
        lbu     t0, 0(a2)
        beqz    t0, finish
        addi    a2, a2, 1
        branch_if '%', conversion
literal:
        put     t0
        j       next_byte

finish:
        beq     a1, a6, 2f              # no room even for the zero
        addi    t0, a1, -1
        bgeu    a0, t0, 1f
        mv      t0, a0
1:      sb      zero, 0(t0)
2:      sub     a0, a0, a6
        addi    sp, sp, 16
        ret

conversion:
        mv      t5, a2                  # where to go on if this is no conversion after all
        li      a4, 0
        li      t4, 0
        lbu     t0, 0(a2)
        mv      a5, t0
        branch_if '-', 2f
        branch_if '0', 2f
        li      a5, 0
1:      lbu     t0, 0(a2)
        addi    t2, t0, -'0'
        li      t1, 10
        bgeu    t2, t1, 3f
        mul     a4, a4, t1
        add     a4, a4, t2
2:      addi    a2, a2, 1
        j       1b
3:      branch_if 'l', 4f
        branch_if 'z', 4f
        j       5f
4:      addi    a2, a2, 1
        lbu     t0, 0(a2)
5:      addi    a2, a2, 1
        li      t6, 10                  # the base
        branch_if 'd', signed
        branch_if 'i', signed
        branch_if 'u', unsigned
        branch_if 'x', hexadecimal
        branch_if 'X', hexadecimal
        branch_if 'p', hexadecimal
        branch_if 'o', octal
        branch_if 's', string
        branch_if 'c', character
        branch_if '%', literal
        mv      a2, t5
        li      t0, '%'
        j       literal

character:
        mv      t2, a3                  # little-endian: the low byte comes first
        addi    t3, a3, 1
        j       field

string:
        lw      t2, 0(a3)
        bnez    t2, 1f
        la      t2, null_text
1:      mv      t3, t2
2:      lbu     t0, 0(t3)
        beqz    t0, field
        addi    t3, t3, 1
        j       2b

signed:
        lw      t5, 0(a3)
        bgez    t5, digits
        li      t4, '-'
        addi    a4, a4, -1
        neg     t5, t5
        j       digits
octal:
        li      t6, 8
        j       unsigned
hexadecimal:
        li      t6, 16
unsigned:
        lw      t5, 0(a3)
digits:
        addi    t3, sp, 16
        mv      t2, t3
        addi    t0, t0, -'X'
        la      t1, digit_names
        bnez    t0, 1f
        la      t1, capital_names
1:      remu    t0, t5, t6              # division yields the last digit first
        divu    t5, t5, t6
        add     t0, t0, t1
        lbu     t0, 0(t0)
        addi    t2, t2, -1
        sb      t0, 0(t2)
        bnez    t5, 1b
        lbu     t0, -1(a2)
        li      t1, 'p'
        bne     t0, t1, field
        addi    t2, t2, -2
        li      t0, '0' | ('x' << 8)
        sh      t0, 0(t2)

# Copies out spaces, the sign, zeros, the field and spaces. The flag picks which padding is used.
field:
        addi    a3, a3, 4
        sub     t0, t3, t2
        sub     a4, a4, t0
        li      t0, ' '
        bnez    a5, 1f
        jal     t6, pad
1:      beqz    t4, 2f
        put     t4
2:      li      t0, '0'
        bne     a5, t0, 3f
        jal     t6, pad
3:      beq     t2, t3, 4f
        lbu     t0, 0(t2)
        addi    t2, t2, 1
        put     t0
        j       3b
4:      li      t0, ' '
        jal     t6, pad
        j       next_byte

# Appends a4 copies of t0. It returns through t6, which leaves ra alone.
pad:
        blez    a4, 1f
        put     t0
        addi    a4, a4, -1
        j       pad
1:      jr      t6

        .section .rodata
digit_names:    .ascii  "0123456789abcdef"
capital_names:  .ascii  "0123456789ABCDEF"
null_text:      .string "(null)"
