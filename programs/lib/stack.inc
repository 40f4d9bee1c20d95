# Making a stack, for thread.s, uthread.s and port.s.

        .equ    GUARD_SIZE, 4096

# Maps `size` bytes, and leaves their address in t0. The lowest page is a guard, which faults when
# the stack overflows. It needs 0 in a0, which lets the kernel choose the address. If there is no
# room it goes to `failed`, with a negated errno in a0.
        .macro  map_guarded size, failed
        li      a1, \size
        li      a2, PROT_READ | PROT_WRITE
        li      a3, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK
        li      a4, -1
        li      a5, 0
        li      a7, SYS_mmap
        ecall
        li      t0, -4096
        bgtu    a0, t0, \failed         # only the last page of values are errors
        mv      t0, a0
        li      a1, GUARD_SIZE
        li      a2, PROT_NONE
        li      a7, SYS_mprotect
        ecall
        .endm
