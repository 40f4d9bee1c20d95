# A mutex is one aligned word: 0 when free, else the owner's thread id, with FUTEX_WAITERS set if
# anyone may be asleep on it. The id lets a deadlock report name the owner.
#
# Without contention neither locking nor unlocking enters the kernel. To keep it so, each thread
# asks for its id once and remembers it in tp.

        .globl  mutex_lock, mutex_trylock, mutex_unlock

        .equ    ID_BITS, 22             # Linux's ids fit in these; anything else in tp is stale

        .text

# mutex_trylock(a0 mutex) -> a0 0 if it took the mutex, or -EBUSY
mutex_trylock:
        mv      t2, a0
        srli    t0, tp, ID_BITS
        bnez    t0, 1f
        bnez    tp, 2f
1:      li      a7, SYS_gettid
        ecall
        mv      tp, a0
2:      li      a0, -EBUSY
        lr.w.aq t0, (t2)
        bnez    t0, 3f
        sc.w    a0, tp, (t2)            # fails if anyone may have touched the word since lr.w
        bnez    a0, 2b
3:      ret

# mutex_lock(a0 mutex) -> a0 0
# Sleeps until the mutex is free. Locking one that the caller already holds sleeps for ever.
mutex_lock:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 0(sp)
        call    mutex_trylock
        beqz    a0, locked
contended:
        lw      a0, 0(sp)
        li      t2, FUTEX_WAITERS
1:      lr.w.aq t0, (a0)
        or      a1, t0, t2              # held: ask the owner to wake a sleeper
        bnez    t0, 2f
        or      a1, tp, t2              # free: take it, remembering that others may still sleep
2:      sc.w    t1, a1, (a0)
        bnez    t1, 1b
        beqz    t0, locked
        call    futex_wait
        j       contended
locked:
        li      a0, 0
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

# mutex_unlock(a0 mutex)
# Frees the mutex and wakes one sleeper, who must then compete for it.
mutex_unlock:
        amoswap.w.rl t0, zero, (a0)
        bltz    t0, 1f                  # FUTEX_WAITERS is the sign bit
        ret
1:      li      a1, 1
        tail    futex_wake
