# Formatted output; format.s describes the formats. A call makes a single write, so the lines of
# processes that print at the same time do not mix. Nothing is kept between calls, so threads and
# signal handlers may print too.

        .globl  printf, dprintf, snprintf

        .equ    USUAL_SIZE, 128         # room for the first try; longer text gets a second

# Stores a1 to a7 just below the caller's stack arguments, so that all the values form one array.
        .macro  spill_arguments
        addi    sp, sp, -32
        sw      ra, 0(sp)
        sw      a1, 4(sp)
        sw      a2, 8(sp)
        sw      a3, 12(sp)
        sw      a4, 16(sp)
        sw      a5, 20(sp)
        sw      a6, 24(sp)
        sw      a7, 28(sp)
        .endm

        .text

# printf(a0 format, a1... values) -> a0 bytes written, or a negated errno
printf:
        spill_arguments
        mv      a1, a0
        li      a0, 1
        addi    a2, sp, 4
        call    format_and_write
        j       drop_arguments

# dprintf(a0 descriptor, a1 format, a2... values) -> a0 bytes written, or a negated errno
dprintf:
        spill_arguments
        addi    a2, sp, 8
        call    format_and_write
        j       drop_arguments

# snprintf(a0 buffer, a1 size, a2 format, a3... values) -> a0 length of the whole text
# Stores at most size bytes, of which the last is a zero.
snprintf:
        spill_arguments
        addi    a3, sp, 12
        call    vsnprintf
drop_arguments:
        lw      ra, 0(sp)
        addi    sp, sp, 32
        ret

# format_and_write(a0 descriptor, a1 format, a2 array of values): builds the text on the stack.
format_and_write:
        addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      s0, 24(sp)
        mv      s0, sp
        sw      a0, 0(s0)
        sw      a1, 4(s0)
        sw      a2, 8(s0)
        li      a1, USUAL_SIZE
1:      sub     sp, s0, a1
        mv      a0, sp
        lw      a2, 4(s0)
        lw      a3, 8(s0)
        call    vsnprintf
        addi    a1, a0, 16              # the size that this text needs, keeping sp aligned
        andi    a1, a1, -16
        sub     t0, s0, sp
        bltu    t0, a1, 1b
        mv      a2, a0
        mv      a1, sp
        lw      a0, 0(s0)
        li      a7, SYS_write
        ecall
        mv      sp, s0
        lw      ra, 28(sp)
        lw      s0, 24(sp)
        addi    sp, sp, 32
        ret
