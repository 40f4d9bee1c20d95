# Compare with cmp and branch on the flags N Z C V
#
# Standard RISC-V compares and branches in one instruction. Orrery adds the textbook way: cmp
# subtracts and records the outcome in the PSW, and a later b.COND tests it. Real Linux has
# neither instruction.
#
# Try: debug condcodes      watch the flags as you step over each cmp

        .globl  main
        .text
main:
        li      a1, 5
        li      a2, 5
        call    describe                # Z and C
        li      a1, -1
        li      a2, 1
        call    describe                # N and C: as unsigned, -1 is the largest number
        li      a1, 0x80000000
        li      a2, 1
        call    describe                # C and V: the difference overflows
        li      a1, 2
        li      a2, -3
        call    describe                # no flag at all
        li      a0, 0
        call    exit

# Prints how a1 compares with a2. One cmp serves all three branches.
describe:
        cmp     a1, a2
        la      a3, equal
        la      a4, equal
        b.eq    print
        la      a3, less
        b.lt    unsigned                # N differs from V
        la      a3, greater
unsigned:
        la      a4, less
        b.lo    print                   # C is clear: the subtraction borrowed
        la      a4, greater
print:
        la      a0, report
        tail    printf

        .section .rodata
report:     .string "%d and %d: %s as signed, %s as unsigned\n"
equal:      .string "equal"
less:       .string "less"
greater:    .string "greater"
