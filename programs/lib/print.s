# Printing one value on standard output. Each routine makes one write and returns its result:
# the number of bytes written, or a negated errno.

        .globl  print_string, print_char, print_newline, print_int, print_unsigned, print_hex
        .text

# print_string(a0 text): prints up to the terminating zero byte, and adds no newline.
print_string:
        mv      a1, a0
        mv      a2, a0
1:      lbu     t0, 0(a2)
        beqz    t0, 2f
        addi    a2, a2, 1
        j       1b
2:      sub     a2, a2, a1
        li      a0, 1
        li      a7, SYS_write
        ecall
        ret

# print_newline(): ends the line.
print_newline:
        li      a0, '\n'
        # Falls through.

# print_char(a0 character): prints the low byte of a0.
print_char:
        addi    sp, sp, -16
        sb      a0, 0(sp)
        li      a0, 1
        mv      a1, sp
        li      a2, 1
        li      a7, SYS_write
        ecall
        addi    sp, sp, 16
        ret

# print_int(a0 number): prints a signed number in decimal.
print_int:
        mv      a1, a0
        la      a0, signed_format
        tail    printf

# print_unsigned(a0 number): prints an unsigned number in decimal.
print_unsigned:
        mv      a1, a0
        la      a0, unsigned_format
        tail    printf

# print_hex(a0 number): prints 0x and eight hexadecimal digits.
print_hex:
        mv      a1, a0
        la      a0, hex_format
        tail    printf

        .section .rodata
signed_format:   .string "%d"
unsigned_format: .string "%u"
hex_format:      .string "0x%08x"
