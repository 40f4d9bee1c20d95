# Files and pipes. Each routine returns a negated errno when it fails.

        .globl  open, close, read, write, pipe, dup2
        .text

# open(a0 path, a1 flags, a2 mode) -> a0 the lowest free descriptor
# The mode matters only with O_CREAT.
open:
        mv      a3, a2
        mv      a2, a1
        mv      a1, a0
        li      a0, AT_FDCWD
        li      a7, SYS_openat
        ecall
        ret

# close(a0 descriptor) -> a0 0
close:
        li      a7, SYS_close
        ecall
        ret

# read(a0 descriptor, a1 buffer, a2 count) -> a0 bytes read, which is 0 at the end of the file
read:
        li      a7, SYS_read
        ecall
        ret

# write(a0 descriptor, a1 buffer, a2 count) -> a0 bytes written
write:
        li      a7, SYS_write
        ecall
        ret

# pipe(a0 address of two words) -> a0 0
# Stores the descriptor of the reading end, then that of the writing end.
pipe:
        li      a1, 0
        li      a7, SYS_pipe2
        ecall
        ret

# dup2(a0 descriptor, a1 target) -> a0 target
# Makes target a copy of the descriptor, closing it first if it was open.
dup2:
        beq     a0, a1, 2f
        li      a2, 0
        li      a7, SYS_dup3
        ecall
1:      ret
2:      mv      t0, a1                  # dup3 refuses this case; only check that it is open
        li      a1, F_GETFD
        li      a7, SYS_fcntl
        ecall
        bltz    a0, 1b
        mv      a0, t0
        ret
