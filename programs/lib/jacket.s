# Jackets. A system call that blocks puts the whole carrier to sleep, with every user-level thread
# that it could have run. A jacket first asks the kernel whether the call would block, and if so
# parks only the calling thread. Outside a thread, each is just the plain call.

        .globl  uthread_read, uthread_write, uthread_sleep_ms, uthread_clock

        .equ    PIPE_BUF, 4096          # a pipe that polls as writable has room for this much

        .text

# uthread_read(a0 descriptor, a1 buffer, a2 count) -> a0 as read
uthread_read:
        li      a3, POLLIN
        li      a4, SYS_read
        j       jacket

# uthread_write(a0 descriptor, a1 buffer, a2 count) -> a0 as write; it takes at most 4096 bytes
uthread_write:
        li      a3, POLLOUT
        li      a4, SYS_write
        li      t0, PIPE_BUF
        bleu    a2, t0, jacket
        mv      a2, t0

# Makes call a4 once the descriptor has the event in a3.
jacket:
        addi    sp, sp, -48
        sw      a0, 0(sp)               # a pollfd
        sw      a3, 4(sp)
        sw      a1, 8(sp)
        sw      a2, 12(sp)
        sw      a4, 16(sp)
        sw      ra, 20(sp)
        beqz    gp, make_call
        bltz    a0, make_call           # poll would ignore it; the call reports it
would_it_block:
        .irp    offset, 32, 36, 40, 44  # a timeout of zero: only ask
        sw      zero, \offset(sp)
        .endr
        mv      a0, sp
        li      a1, 1
        addi    a2, sp, 32
        li      a3, 0
        li      a7, SYS_ppoll
        ecall
        bgtz    a0, make_call
        lw      a0, 0(sp)
        lh      a1, 4(sp)
        call    uthread_park
        j       would_it_block
make_call:
        lw      a0, 0(sp)
        lw      a1, 8(sp)
        lw      a2, 12(sp)
        lw      a7, 16(sp)
        ecall
        lw      ra, 20(sp)
        addi    sp, sp, 48
        ret

# uthread_sleep_ms(a0 milliseconds) -> a0 0
uthread_sleep_ms:
        bnez    gp, 1f
        tail    sleep_ms
1:      addi    sp, sp, -16
        sw      ra, 12(sp)
        addi    t2, a0, 1               # the present millisecond is partly over
        call    uthread_clock
        add     a1, a0, t2
        sw      a1, 0(sp)
2:      li      a0, -1
        call    uthread_park
        call    uthread_clock
        lw      a1, 0(sp)
        sub     a0, a0, a1
        bltz    a0, 2b
        li      a0, 0
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

# uthread_clock() -> a0 milliseconds since boot. It keeps t2 to t6.
uthread_clock:
        addi    sp, sp, -16
        li      a0, CLOCK_MONOTONIC
        mv      a1, sp
        li      a7, SYS_clock_gettime
        ecall
        lw      a0, 0(sp)
        lw      a1, 8(sp)
        li      t0, 1000
        mul     a0, a0, t0
        li      t0, 1000000
        divu    a1, a1, t0
        add     a0, a0, a1
        addi    sp, sp, 16
        ret
