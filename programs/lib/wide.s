# The 64-bit shifts and divisions that GCC leaves to its support library, under that library's names.
# A 64-bit value is a pair of registers, low half first: a0 and a1, or a2 and a3.

        .globl  __ashldi3, __lshrdi3, __ashrdi3, __udivdi3, __umoddi3, __divdi3, __moddi3

# Negates a pair if `sign` is negative.
        .macro  negate_if sign, low, high
        bgez    \sign, 9f
        snez    t0, \low
        neg     \low, \low
        neg     \high, \high
        sub     \high, \high, t0
9:
        .endm

        .text

# __ashldi3(a0 a1 value, a2 count) -> a0 a1 value << count
# A shift instruction uses only the low five bits of its count, so -count stands for 32 - count.
__ashldi3:
        andi    t0, a2, 32
        bnez    t0, 2f
        beqz    a2, 1f
        neg     t0, a2
        srl     t0, a0, t0              # the bits that cross into the other half
        sll     a0, a0, a2
        sll     a1, a1, a2
        or      a1, a1, t0
1:      ret
2:      sll     a1, a0, a2
        li      a0, 0
        ret

# __ashrdi3(a0 a1 value, a2 count) -> a0 a1 value >> count, filled with the sign
__ashrdi3:
        sra     t1, a1, a2
        srai    t2, a1, 31
        j       shift_right

# __lshrdi3(a0 a1 value, a2 count) -> a0 a1 value >> count, filled with zeros
__lshrdi3:
        srl     t1, a1, a2
        li      t2, 0

# t1 is the high half already shifted, and t2 a word of the filling.
shift_right:
        andi    t0, a2, 32
        bnez    t0, 2f
        beqz    a2, 1f
        neg     t0, a2
        sll     t0, a1, t0
        srl     a0, a0, a2
        or      a0, a0, t0
        mv      a1, t1
1:      ret
2:      mv      a0, t1
        mv      a1, t2
        ret

# __divdi3(a0 a1 dividend, a2 a3 divisor) -> a0 a1 the quotient, rounded towards zero
__divdi3:
        xor     t5, a1, a3
        negate_if a1, a0, a1
        negate_if a3, a2, a3
        jal     t6, divide
        negate_if t5, a0, a1
        ret

# __moddi3(a0 a1 dividend, a2 a3 divisor) -> a0 a1 the remainder, with the dividend's sign
__moddi3:
        mv      t5, a1
        negate_if a1, a0, a1
        negate_if a3, a2, a3
        jal     t6, divide
        negate_if t5, a4, a5
        j       return_remainder

# __udivdi3 and __umoddi3 are the same, without signs.
__udivdi3:
        jal     t6, divide
        ret
__umoddi3:
        jal     t6, divide
return_remainder:
        mv      a0, a4
        mv      a1, a5
        ret

# Long division, a bit at a time. The dividend leaves a0 a1 at the top, into the remainder in a4 a5,
# as the quotient enters at the bottom. It returns through t6, which leaves ra alone.
divide:
        li      a4, 0
        li      a5, 0
        li      t1, 64
1:      srli    t0, a4, 31              # shift all four registers left, as one number
        slli    a5, a5, 1
        or      a5, a5, t0
        srli    t0, a1, 31
        slli    a4, a4, 1
        or      a4, a4, t0
        srli    t0, a0, 31
        slli    a1, a1, 1
        or      a1, a1, t0
        slli    a0, a0, 1
        sltu    t0, a4, a2              # the borrow from the high half
        bltu    a5, a3, 3f
        bne     a5, a3, 2f
        bnez    t0, 3f
2:      sub     a4, a4, a2              # the divisor fits
        sub     a5, a5, a3
        sub     a5, a5, t0
        ori     a0, a0, 1
3:      addi    t1, t1, -1
        bnez    t1, 1b
        jr      t6
