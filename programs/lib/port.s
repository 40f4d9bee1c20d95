# Ports: a thread enters another process's address space, runs a routine there, and comes back.
# These calls are Orrery's own. Linux answers them with ENOSYS.

        .include "stack.inc"
        .globl  port_create, port_call

        .equ    MAPPING_SIZE, GUARD_SIZE + 64 * 1024

        .text

# port_create(a0 routine) -> a0 a descriptor, or a negated errno
# Whoever calls the port runs routine(first, second, third) in this process's memory, on a stack
# that belongs to the port. Children inherit the descriptor, and keep it across exec.
port_create:
        mv      t1, a0
        li      a0, 0
        map_guarded MAPPING_SIZE, 1f

        li      a1, MAPPING_SIZE - 16
        add     a1, a1, t0
        sw      t1, 0(a1)               # where port_entry will find the routine
        la      a0, port_entry
        li      a7, SYS_port_create
        ecall
        bgez    a0, 1f
        mv      t1, a0
        mv      a0, t0
        li      a1, MAPPING_SIZE
        li      a7, SYS_munmap
        ecall
        mv      a0, t1
1:      ret

# A visitor arrives here, with its three values in a1 to a3 and every other register but sp zero.
port_entry:
        mv      a0, a1
        mv      a1, a2
        mv      a2, a3
        lw      t0, 0(sp)
        jalr    t0
        li      a7, SYS_port_return
        ecall

# port_call(a0 descriptor, a1 first, a2 second, a3 third) -> a0 the routine's result, or a negated errno
# The values are plain words: an address would mean something else in the other memory.
port_call:
        li      a7, SYS_port_call
        ecall
        ret
