# A condition variable is one aligned word, which counts the times that it has been signalled.

        .globl  cond_wait, cond_signal, cond_broadcast
        .text

# cond_wait(a0 condition, a1 mutex)
# Releases the mutex, which the caller holds, sleeps until signalled, and takes the mutex again.
# By then the state may have changed once more, so call it in a loop that tests the state.
cond_wait:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 0(sp)
        sw      a1, 4(sp)
        lw      t0, 0(a0)               # read before unlocking: a signal sent after this changes
        sw      t0, 8(sp)               # the count, and futex_wait then refuses to sleep
        mv      a0, a1
        call    mutex_unlock
        lw      a0, 0(sp)
        lw      a1, 8(sp)
        call    futex_wait
        lw      a0, 4(sp)
        lw      ra, 12(sp)
        addi    sp, sp, 16
        tail    mutex_lock

# cond_signal(a0 condition): wakes one waiter. With none, the signal is lost.
cond_signal:
        li      a1, 1
        j       1f

# cond_broadcast(a0 condition): wakes every waiter.
cond_broadcast:
        li      a1, 0x7fffffff
1:      li      t0, 1
        amoadd.w.rl zero, t0, (a0)
        tail    futex_wake
