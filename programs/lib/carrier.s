# Carriers: the kernel threads that run user-level threads. Solaris called them lightweight
# processes. With one, the model is many to one. With several, made by clone, it is M:N: they
# share one run queue, so a thread may leave one carrier and go on in another.

        .include "uthread.inc"
        .globl  uthread_run, uthread_ring

        .equ    MOST_CARRIERS, 64
        .equ    MOST_POLLED, 2048

        .text

# uthread_run(a0 carriers) -> a0 0 once every thread has ended, or a negated errno
# The caller is the first carrier. -EDEADLK means that the remaining threads are joining each
# other. If the kernel refuses some of the other carriers, the threads run on those that there are.
uthread_run:
        addi    t0, a0, -1
        li      t1, MOST_CARRIERS
        li      a0, -EINVAL
        bnez    gp, 4f
        bgeu    t0, t1, 4f
        addi    sp, sp, -16 - 4 * MOST_CARRIERS
        sw      ra, 0(sp)
        sw      s0, 4(sp)
        sw      s1, 8(sp)
        sw      s2, 12(sp)
        mv      s0, t0                  # how many to make
        addi    s1, sp, 16              # where the next one's id goes
        la      s2, uthread_state
        li      t0, -1
        sw      t0, BELL_READ(s2)
        sw      t0, BELL_WRITE(s2)
        beqz    s0, 2f
        addi    a0, s2, BELL_READ
        li      a1, O_NONBLOCK | O_CLOEXEC
        li      a7, SYS_pipe2
        ecall
        bltz    a0, 2f

1:      la      a0, carry
        call    thread_create
        bltz    a0, 2f
        sw      a0, 0(s1)
        addi    s1, s1, 4
        addi    s0, s0, -1
        bnez    s0, 1b
2:      call    carry

join_carrier:
        addi    t0, sp, 16
        beq     s1, t0, close_bell
        addi    s1, s1, -4
        lw      a0, 0(s1)
        call    thread_join
        j       join_carrier
close_bell:
        lw      a0, BELL_READ(s2)
        bltz    a0, 1f
        call    close
        lw      a0, BELL_WRITE(s2)
        call    close
1:      lw      a0, LIVING(s2)
        beqz    a0, 3f
        li      a0, -EDEADLK
3:      lw      ra, 0(sp)
        lw      s0, 4(sp)
        lw      s1, 8(sp)
        lw      s2, 12(sp)
        addi    sp, sp, 16 + 4 * MOST_CARRIERS
4:      ret

# A carrier's idle loop. It has a record of its own, so that a thread can switch back to it.
carry:
        addi    sp, sp, -RECORD_SIZE - 16
        sw      ra, RECORD_SIZE(sp)
        mv      gp, sp
        sw      gp, CARRIER(gp)
        lock
look_for_work:
        call    uthread_take_ready
        beqz    t1, nothing_ready
        lw      t0, BUSY(t6)
        addi    t0, t0, 1
        sw      t0, BUSY(t6)
        call    uthread_ring            # another must take over the watch that this one kept
        call    uthread_switch          # returns when a thread finds nobody to switch to
        lw      t0, BUSY(t6)
        addi    t0, t0, -1
        sw      t0, BUSY(t6)
        j       look_for_work

nothing_ready:
        lw      t0, BUSY(t6)
        lw      t1, PARKED(t6)
        or      t0, t0, t1
        beqz    t0, 1f
        call    sleep_in_kernel
        j       look_for_work
1:      call    uthread_ring            # no thread will ever be ready again: tell the others
        unlock
        li      gp, 0
        lw      ra, RECORD_SIZE(sp)
        addi    sp, sp, RECORD_SIZE + 16
        ret

# Makes one ppoll for all the parked threads and the bell. The lock is free meanwhile.
sleep_in_kernel:
        addi    sp, sp, -32             # the timeout, then ra
        sw      ra, 16(sp)
        call    uthread_clock
        mv      t4, sp
        lw      t0, BELL_READ(t6)
        li      t1, POLLIN
        sw      t0, -8(sp)              # the list of descriptors grows down from here
        sw      t1, -4(sp)
        addi    sp, sp, -8
        li      a1, 1                   # its length
        li      t3, -1                  # the shortest wait, unsigned
        addi    t2, t6, PARKED
next_parked:
        lw      t2, NEXT(t2)
        beqz    t2, set_timeout
        lw      t0, DESCRIPTOR(t2)
        lw      t1, AWAITED(t2)
        bltz    t0, 1f
        li      t5, MOST_POLLED
        beq     a1, t5, 2f
        addi    sp, sp, -8
        sw      t0, 0(sp)
        sw      t1, 4(sp)
        addi    a1, a1, 1
        j       next_parked
1:      sub     t1, t1, a0
        bgez    t1, 3f
2:      li      t1, 0
3:      bgeu    t1, t3, next_parked
        mv      t3, t1
        j       next_parked

set_timeout:
        li      a2, 0
        bltz    t3, 1f
        mv      a2, t4
        li      t0, 1000
        divu    t1, t3, t0
        sw      t1, 0(a2)
        sw      zero, 4(a2)
        remu    t1, t3, t0
        li      t0, 1000000
        mul     t1, t1, t0
        sw      t1, 8(a2)
        sw      zero, 12(a2)
1:      lw      t0, ASLEEP(t6)
        addi    t0, t0, 1
        sw      t0, ASLEEP(t6)
        unlock
        mv      a0, sp
        andi    sp, sp, -16
        li      a3, 0
        li      a7, SYS_ppoll
        ecall
        lock
        lw      t0, ASLEEP(t6)
        addi    t0, t0, -1
        sw      t0, ASLEEP(t6)

        lh      t0, -2(t4)              # what happened to the bell
        mv      sp, t4
        beqz    t0, 1f
        addi    t3, a0, -1
        lw      a0, BELL_READ(t6)
        mv      a1, sp
        li      a2, 16
        li      a7, SYS_read
        ecall
        beqz    t3, 2f                  # only the bell rang
1:      call    uthread_unpark_all
2:      lw      ra, 16(sp)
        addi    sp, sp, 32
        ret

# Wakes the sleeping carriers, if there are any, to look at the lists again. It keeps a0 and t1.
uthread_ring:
        lw      t0, ASLEEP(t6)
        beqz    t0, 1f
        mv      t0, a0
        lw      a0, BELL_WRITE(t6)
        mv      a1, t6                  # any byte will do
        li      a2, 1
        li      a7, SYS_write
        ecall
        mv      a0, t0
1:      ret
