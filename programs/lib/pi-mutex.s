# A mutex with priority inheritance: while threads wait for it, its owner runs at the priority of
# the most urgent of them. It is one aligned word, laid out as in mutex.s, and starts as 0.
#
# Only the kernel can lend a priority, so under contention it does the locking and unlocking.

        .globl  pi_mutex_lock, pi_mutex_trylock, pi_mutex_unlock
        .text

# pi_mutex_trylock(a0 mutex) -> a0 0 if it took the mutex, or -EBUSY
pi_mutex_trylock:
        tail    mutex_trylock

# pi_mutex_lock(a0 mutex) -> a0 0, -EDEADLK if the wait would never end, or -ESRCH if the owner is gone
pi_mutex_lock:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 0(sp)
        call    mutex_trylock
        lw      t0, 0(sp)
        lw      ra, 12(sp)
        addi    sp, sp, 16
        bnez    a0, 1f
        ret
1:      mv      a0, t0
        li      a1, FUTEX_LOCK_PI
        j       ask_kernel

# pi_mutex_unlock(a0 mutex) -> a0 0, or -EPERM if the caller does not hold it
# The most urgent waiter gets the mutex, and the caller goes back to its own priority.
pi_mutex_unlock:
        li      a1, FUTEX_UNLOCK_PI
        beqz    tp, ask_kernel          # this thread has never locked anything
1:      lr.w    t0, (a0)
        bne     t0, tp, ask_kernel      # the kernel has set FUTEX_WAITERS beside our id
        sc.w.rl t0, zero, (a0)
        bnez    t0, 1b
        li      a0, 0
        ret

ask_kernel:
        li      a3, 0                   # no timeout
        li      a7, SYS_futex
        ecall
        ret
