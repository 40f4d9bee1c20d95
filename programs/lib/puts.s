# C's puts and putchar, which a compiler calls in place of a simple printf.

        .globl  puts, putchar
        .text

# puts(a0 text) -> a0 the number of bytes written. It adds a newline, in the same write.
puts:
        addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      a0, 0(sp)               # 0(sp) holds two pieces, each an address and a length
        call    strlen
        sw      a0, 4(sp)
        la      t0, newline
        sw      t0, 8(sp)
        li      a0, 1
        sw      a0, 12(sp)
        mv      a1, sp
        li      a2, 2
        li      a7, SYS_writev
        ecall
        lw      ra, 28(sp)
        addi    sp, sp, 32
        ret

# putchar(a0 character) -> a0 the byte printed, or -1
putchar:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sb      a0, 0(sp)
        call    print_char
        srai    t0, a0, 31              # all ones after an error
        lbu     a0, 0(sp)
        or      a0, a0, t0
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

        .section .rodata
newline: .ascii "\n"
