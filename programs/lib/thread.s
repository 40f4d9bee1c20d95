# Kernel-level threads: tasks made by clone that share everything but their registers and stack.
#
# Each thread has one mapping. From the bottom: a guard page that faults when the stack overflows,
# the stack, and a record. The records of the threads that nobody has joined yet form a list. One
# mapping is kept for the next thread, because mapping a stack costs more than clone does.

        .include "stack.inc"
        .globl  thread_create, thread_join, thread_exit, gettid

        .equ    MAPPING_SIZE, GUARD_SIZE + 64 * 1024

        .equ    NEXT, 0                 # the fields of a record
        .equ    ID, 4
        .equ    ALIVE, 8                # the id; the kernel clears it and wakes its sleepers at the end
        .equ    RESULT, 12
        .equ    CLAIMED, 16             # nonzero once somebody is joining the thread
        .equ    RECORD_SIZE, 32

        .equ    SHARED, CLONE_VM | CLONE_FS | CLONE_FILES | CLONE_SIGHAND | CLONE_THREAD | CLONE_SYSVSEM

        .macro  enter
        addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      s0, 24(sp)
        sw      s1, 20(sp)
        sw      s2, 16(sp)
        sw      s3, 12(sp)
        .endm

        .text

# thread_create(a0 routine, a1 argument) -> a0 the new thread's id, or a negated errno
# The thread calls routine(argument). Returning from it is the same as calling thread_exit.
thread_create:
        enter
        mv      s2, a0
        mv      s3, a1
        la      t0, spare
        amoswap.w.aq s0, zero, (t0)
        bnez    s0, 1f
        call    map_stack
        mv      s1, a0
        li      t0, -4096
        bgtu    a0, t0, leave           # only the last page of values are errors
        li      t0, MAPPING_SIZE - RECORD_SIZE
        add     s0, a0, t0
1:      sw      zero, RESULT(s0)
        sw      zero, CLAIMED(s0)
        call    lock_list               # the thread may end before it is listed; this holds it back

        li      a0, SHARED | CLONE_PARENT_SETTID | CLONE_CHILD_CLEARTID
        mv      a1, s0                  # the stack grows down from the record
        addi    a2, s0, ALIVE
        li      a3, 0
        addi    a4, s0, ALIVE
        li      a7, SYS_clone
        ecall
        beqz    a0, thread_start
        mv      s1, a0
        bltz    a0, unlock_and_unmap

        sw      a0, ID(s0)
        la      t0, threads
        lw      t1, 0(t0)
        sw      t1, NEXT(s0)
        sw      s0, 0(t0)
        call    unlock_list
        j       leave

# A new thread starts here, with a copy of its creator's registers.
thread_start:
        li      tp, 0                   # forget the creator's thread id (see mutex.s)
        mv      a0, s3
        jalr    s2
        # Falls through.

# thread_exit(a0 result): ends the calling thread alone. The process ends with its last thread.
thread_exit:
        mv      s1, a0
        call    lock_list
        call    gettid
        call    find_record
        beqz    a0, 1f                  # the first thread has no record
        sw      s1, RESULT(a0)
1:      call    unlock_list
        li      a0, 0
        li      a7, SYS_exit
        ecall

# thread_join(a0 id) -> a0 the thread's result; a1 0
# Sleeps until the thread has ended, then frees its stack. On failure both a0 and a1 hold -ESRCH
# (thread_create made no such thread, or it has a joiner already) or -EDEADLK (it is the caller).
thread_join:
        enter
        mv      s2, a0
        call    gettid
        li      s1, -EDEADLK
        li      s3, -EDEADLK
        beq     a0, s2, leave
        call    lock_list
        mv      a0, s2
        call    find_record
        mv      s0, a0
        beqz    s0, no_such_thread
        lw      t0, CLAIMED(s0)
        bnez    t0, no_such_thread
        sw      s2, CLAIMED(s0)
        call    unlock_list

1:      lw      a1, ALIVE(s0)
        beqz    a1, 2f
        addi    a0, s0, ALIVE
        call    futex_wait
        j       1b

2:      call    lock_list
        lw      s1, RESULT(s0)
        li      s3, 0
        la      t0, threads             # NEXT comes first, so the list's head can pass for a record
3:      mv      t1, t0
        lw      t0, NEXT(t1)
        bne     t0, s0, 3b
        lw      t0, NEXT(s0)
        sw      t0, NEXT(t1)

# The end of thread_create and thread_join: s0 is the record, and s1 and s3 are the results.
unlock_and_unmap:
        call    unlock_list
        la      t0, spare
        amoswap.w.aqrl s0, s0, (t0)     # this one becomes the spare, and the old spare goes
        beqz    s0, leave
        li      a1, MAPPING_SIZE
        addi    a0, s0, RECORD_SIZE
        sub     a0, a0, a1
        li      a7, SYS_munmap
        ecall
leave:
        mv      a0, s1
        mv      a1, s3
        lw      ra, 28(sp)
        lw      s0, 24(sp)
        lw      s1, 20(sp)
        lw      s2, 16(sp)
        lw      s3, 12(sp)
        addi    sp, sp, 32
        ret

no_such_thread:
        call    unlock_list
        li      s1, -ESRCH
        li      s3, -ESRCH
        j       leave

# gettid() -> a0 the calling thread's id. The first thread's is the process id.
gettid:
        li      a7, SYS_gettid
        ecall
        ret

# map_stack() -> a0 a new mapping with its guard page, or a negated errno
map_stack:
        li      a0, 0
        map_guarded MAPPING_SIZE, 1f
        mv      a0, t0
1:      ret

# find_record(a0 id) -> a0 its record, or 0. The caller holds the list's lock.
find_record:
        mv      t0, a0
        la      a0, threads
1:      lw      a0, NEXT(a0)
        beqz    a0, 2f
        lw      t1, ID(a0)
        bne     t1, t0, 1b
2:      ret

lock_list:
        la      a0, list_lock
        tail    mutex_lock

unlock_list:
        la      a0, list_lock
        tail    mutex_unlock

        .bss
        .balign 4
threads:        .zero   4
list_lock:      .zero   4
spare:          .zero   4               # the record of a mapping that no thread is using
