# User-level threads. The control blocks, the run queue and the switch are all here, in user mode,
# so none of them costs a mode switch. The kernel sees only the carriers (see carrier.s).
#
# Scheduling is first come, first served, and nothing preempts: a thread runs until it yields,
# joins, ends or waits in a jacket (see jacket.s).

        .include "stack.inc"
        .include "uthread.inc"
        .globl  uthread_create, uthread_yield, uthread_exit, uthread_join, uthread_self
        .globl  uthread_state, uthread_park, uthread_unpark_all, uthread_take_ready, uthread_switch

        .equ    MAPPING_SIZE, GUARD_SIZE + 16 * 1024    # the guard, the stack, and the record on top

        .macro  enter
        addi    sp, sp, -16
        sw      ra, 12(sp)
        lock
        .endm

        .text

# uthread_create(a0 routine, a1 argument) -> a0 a handle, or a negated errno
# The thread will call routine(argument). Returning from it is the same as calling uthread_exit.
uthread_create:
        enter
        mv      t3, a0
        mv      t4, a1
        lw      a0, SPARE(t6)
        beqz    a0, map_stack
        lw      t0, NEXT(a0)
        sw      t0, SPARE(t6)
fill_in:                                # as if it had once been switched away from, at first_turn
        la      t0, first_turn
        sw      t0, SAVED_RA(a0)
        sw      a0, SAVED_SP(a0)
        sw      t3, SAVED_S(a0)
        sw      t4, SAVED_S + 4(a0)
        sw      zero, JOINER(a0)
        sw      zero, HAS_ENDED(a0)
        lw      t0, LIVING(t6)
        addi    t0, t0, 1
        sw      t0, LIVING(t6)
        mv      t1, a0
        call    make_ready
leave:
        unlock
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

map_stack:                              # there is no spare, so a0 is 0
        map_guarded MAPPING_SIZE, leave
        li      a0, MAPPING_SIZE - RECORD_SIZE
        add     a0, a0, t0
        j       fill_in

first_turn:
        unlock
        mv      a0, s1
        jalr    s0
        # Falls through.

# uthread_exit(a0 result): ends the calling thread. Its stack stays until it is joined.
uthread_exit:
        lock
        sw      a0, RESULT(gp)
        sw      gp, HAS_ENDED(gp)
        lw      t0, LIVING(t6)
        addi    t0, t0, -1
        sw      t0, LIVING(t6)
        call    uthread_unpark_all
        lw      t1, JOINER(gp)
        beqz    t1, dispatch
        call    make_ready
        j       dispatch

# uthread_yield(): goes to the back of the run queue. Outside a thread it does nothing.
uthread_yield:
        enter
        beqz    gp, leave
        lw      t0, PARKED(t6)
        beqz    t0, 1f
        call    uthread_unpark_all      # or threads that only yield would starve those that wait
1:      mv      t1, gp
        call    make_ready
        call    dispatch
        j       leave

# uthread_join(a0 handle) -> a0 the thread's result; a1 0
# The handle means nothing afterwards. On failure both a0 and a1 hold -EINVAL (it has a joiner
# already) or -EDEADLK (it is the caller; or it has not ended, and the caller is no thread).
uthread_join:
        enter
        li      a1, -EINVAL
        lw      t0, JOINER(a0)
        bnez    t0, refuse
        lw      t0, HAS_ENDED(a0)
        bnez    t0, 1f
        li      a1, -EDEADLK
        beqz    gp, refuse
        beq     a0, gp, refuse
        sw      gp, JOINER(a0)
        sw      a0, 0(sp)
        call    dispatch                # on no list: only uthread_exit will make it ready again
        lw      a0, 0(sp)
1:      sw      a0, JOINER(a0)
        lw      t0, SPARE(t6)
        sw      t0, NEXT(a0)
        sw      a0, SPARE(t6)
        lw      a0, RESULT(a0)
        li      a1, 0
        j       leave
refuse:
        mv      a0, a1
        j       leave

# uthread_self() -> a0 the caller's handle, or 0 outside a thread
uthread_self:
        mv      a0, gp
        ret

# uthread_park(a0 descriptor, a1 events) or (a0 -1, a1 time), for the jackets
# Lets the others run. It may return early, so the caller tests again for what it awaits.
uthread_park:
        enter
        sw      a0, DESCRIPTOR(gp)
        sw      a1, AWAITED(gp)
        lw      t0, PARKED(t6)
        sw      t0, NEXT(gp)
        sw      gp, PARKED(t6)
        call    uthread_ring
        call    dispatch
        j       leave

# ---- The scheduler. Its callers hold the lock, and have the state's address in t6.

# Makes every parked thread ready, to look for itself whether its wait is over.
uthread_unpark_all:
        mv      t5, ra
1:      lw      t1, PARKED(t6)
        beqz    t1, 2f
        lw      t0, NEXT(t1)
        sw      t0, PARKED(t6)
        call    make_ready
        j       1b
2:      mv      ra, t5
        ret

# Puts the thread in t1 at the back of the run queue.
make_ready:
        sw      zero, NEXT(t1)
        lw      t0, READY_LAST(t6)
        sw      t1, NEXT(t0)
        sw      t1, READY_LAST(t6)
        lw      t0, ASLEEP(t6)
        bnez    t0, 1f
        ret
1:      j       uthread_ring

# Takes the thread at the front of the run queue into t1, which is 0 if there is none.
uthread_take_ready:
        lw      t1, READY_FIRST(t6)
        beqz    t1, 1f
        lw      t0, NEXT(t1)
        sw      t0, READY_FIRST(t6)
        bnez    t0, 1f
        addi    t0, t6, READY_FIRST     # NEXT comes first, so the queue's head can pass for a record
        sw      t0, READY_LAST(t6)
1:      ret

# Switches to the next ready thread; with none, to the carrier's idle loop.
dispatch:
        mv      t5, ra
        call    uthread_take_ready
        mv      ra, t5
        bnez    t1, uthread_switch
        lw      t1, CARRIER(gp)
        # Falls through.

# The whole thread switch, from gp to t1. It is an ordinary call, so the caller expects only sp and
# s0 to s11 to survive. The thread that carries on frees the lock: until then, no other carrier can
# pick up the one whose registers are still being saved.
uthread_switch:
        sw      ra, SAVED_RA(gp)
        sw      sp, SAVED_SP(gp)
        .irp    n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
        sw      s\n, SAVED_S + 4 * \n(gp)
        .endr
        lw      t0, CARRIER(gp)
        sw      t0, CARRIER(t1)
        mv      gp, t1
        .irp    n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
        lw      s\n, SAVED_S + 4 * \n(gp)
        .endr
        lw      sp, SAVED_SP(gp)
        lw      ra, SAVED_RA(gp)
        ret                             # into the other thread

        .data
        .balign 4
uthread_state:
        .word   0, 0, uthread_state + READY_FIRST
        .zero   STATE_SIZE - 12
