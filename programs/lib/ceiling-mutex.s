# A mutex with a priority ceiling: whoever holds it runs one priority above its most urgent user,
# whether or not anyone waits. No user of the mutex, and no task between them, can then preempt
# the owner. The kernel knows nothing of this: the thread changes its own priority, which needs root.
#
# It takes 16 aligned bytes. Unlock nested ones in the reverse order of locking.

        .globl  ceiling_mutex_init, ceiling_mutex_lock, ceiling_mutex_unlock

        .equ    LOCK, 0                 # an ordinary mutex
        .equ    CEILING, 4
        .equ    OLD_POLICY, 8           # what the owner goes back to
        .equ    OLD_PRIORITY, 12

        .equ    HIGHEST_PRIORITY, 99

        .macro  enter
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        sw      s2, 0(sp)
        .endm

        .text

# ceiling_mutex_init(a0 mutex, a1 the priority of its most urgent user, 0 to 98) -> a0 0 or -EINVAL
ceiling_mutex_init:
        li      t0, HIGHEST_PRIORITY
        bgeu    a1, t0, 1f
        addi    a1, a1, 1
        sw      zero, LOCK(a0)
        sw      a1, CEILING(a0)
        li      a0, 0
        ret
1:      li      a0, -EINVAL
        ret

# ceiling_mutex_lock(a0 mutex) -> a0 0, or -EPERM, without the mutex, if the caller may not rise
ceiling_mutex_lock:
        enter
        mv      s0, a0
        call    get_scheduler
        mv      s1, a0
        mv      s2, a1
        lw      a1, CEILING(s0)
        bge     s2, a1, 1f              # it holds another mutex with a ceiling as high
        li      a0, SCHED_FIFO          # rise first, so as never to hold the mutex at a low priority
        call    set_scheduler
        bltz    a0, leave
1:      mv      a0, s0
        call    mutex_lock              # still needed: the owner may sleep, or be on another CPU
        sw      s1, OLD_POLICY(s0)
        sw      s2, OLD_PRIORITY(s0)
        j       leave

# ceiling_mutex_unlock(a0 mutex) -> a0 0
ceiling_mutex_unlock:
        enter
        lw      s1, OLD_POLICY(a0)      # the next owner will overwrite these
        lw      s2, OLD_PRIORITY(a0)
        call    mutex_unlock
        mv      a0, s1
        mv      a1, s2
        call    set_scheduler
leave:
        lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        lw      s2, 0(sp)
        addi    sp, sp, 16
        ret
