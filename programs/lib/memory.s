# Blocks of bytes, as in C's <string.h>. A C compiler calls these unasked: to copy a structure, to
# clear an array, or in place of a loop that it recognises.

        .globl  memcpy, memmove, memset, memcmp, strcpy
        .text

# memmove(a0 target, a1 source, a2 count) -> a0 target. The blocks may overlap.
memmove:
        bleu    a0, a1, memcpy          # going up overwrites only bytes that have been read
        beqz    a2, 2f
        add     t0, a0, a2
        add     a1, a1, a2
1:      addi    a1, a1, -1
        addi    t0, t0, -1
        lbu     t1, 0(a1)
        sb      t1, 0(t0)
        bne     t0, a0, 1b
2:      ret

# memcpy(a0 target, a1 source, a2 count) -> a0 target
memcpy:
        beqz    a2, 2f
        mv      t0, a0
        add     a2, a0, a2
1:      lbu     t1, 0(a1)
        sb      t1, 0(t0)
        addi    a1, a1, 1
        addi    t0, t0, 1
        bne     t0, a2, 1b
2:      ret

# memset(a0 target, a1 byte, a2 count) -> a0 target
memset:
        beqz    a2, 2f
        add     t0, a0, a2
1:      addi    t0, t0, -1
        sb      a1, 0(t0)
        bne     t0, a0, 1b
2:      ret

# memcmp(a0 left, a1 right, a2 count) -> a0 negative, zero or positive, by the first byte that differs
memcmp:
        li      t0, 0
        add     a2, a0, a2
1:      beq     a0, a2, 2f
        lbu     t0, 0(a0)
        lbu     t1, 0(a1)
        addi    a0, a0, 1
        addi    a1, a1, 1
        sub     t0, t0, t1
        beqz    t0, 1b
2:      mv      a0, t0
        ret

# strcpy(a0 target, a1 text) -> a0 target. It copies the zero byte too.
strcpy:
        mv      t0, a0
1:      lbu     t1, 0(a1)
        sb      t1, 0(t0)
        addi    a1, a1, 1
        addi    t0, t0, 1
        bnez    t1, 1b
        ret
