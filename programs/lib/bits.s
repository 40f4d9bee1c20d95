# What GCC calls for __builtin_popcount, __builtin_clz and their kin, under its support library's names.
# Those with `si` take 32 bits in a0. Those with `di` take 64, with the high half in a1.

        .globl  __popcountsi2, __popcountdi2, __paritysi2, __paritydi2, __clzsi2, __clzdi2
        .globl  __ctzsi2, __ctzdi2, __ffssi2, __ffsdi2, __bswapsi2, __bswapdi2
        .text

# popcount: the number of ones. parity: the lowest bit of that number.
__popcountsi2:
        li      a1, 0
__popcountdi2:
        li      t2, -1
        j       count_ones
__paritysi2:
        li      a1, 0
__paritydi2:
        li      t2, 1
count_ones:
        li      t0, 0
1:      beqz    a0, 2f
        addi    t1, a0, -1
        and     a0, a0, t1              # clears the lowest one
        addi    t0, t0, 1
        j       1b
2:      mv      a0, a1
        li      a1, 0
        bnez    a0, 1b
        and     a0, t0, t2
        ret

# clz: the number of zeros above the highest one.
__clzdi2:
        li      t0, 64
        beqz    a1, 1f
        mv      a0, a1
__clzsi2:
        li      t0, 32
1:      beqz    a0, 2f
        srli    a0, a0, 1
        addi    t0, t0, -1
        j       1b
2:      mv      a0, t0
        ret

# ctz: the number of zeros below the lowest one. ffs: one more than that. Both give 0 for 0.
__ctzsi2:
        li      a1, 0
__ctzdi2:
        li      t0, 0
        j       find_lowest
__ffssi2:
        li      a1, 0
__ffsdi2:
        li      t0, 1
find_lowest:
        bnez    a0, 1f
        beqz    a1, 3f
        mv      a0, a1
        addi    t0, t0, 32
1:      andi    t1, a0, 1
        bnez    t1, 2f
        srli    a0, a0, 1
        addi    t0, t0, 1
        j       1b
2:      mv      a0, t0
3:      ret

# bswap: the bytes in the opposite order.
__bswapsi2:
        mv      a1, a0
__bswapdi2:
        mv      t0, a0
        mv      t1, a1
        .rept   4
        slli    a0, a0, 8
        andi    t2, t1, 0xff
        or      a0, a0, t2
        srli    t1, t1, 8
        slli    a1, a1, 8
        andi    t2, t0, 0xff
        or      a1, a1, t2
        srli    t0, t0, 8
        .endr
        ret
