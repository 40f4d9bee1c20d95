# Choosing how, and where, the calling thread is scheduled. Threads and children that it makes
# afterwards start with the same settings.

        .globl  set_scheduler, get_scheduler, set_affinity, pin_to_cpu, get_cpu
        .text

# set_scheduler(a0 policy, a1 priority) -> a0 0, -EINVAL or -EPERM
# SCHED_FIFO and SCHED_RR take a priority from 1 to 99, and need root. The others take 0.
set_scheduler:
        addi    sp, sp, -16
        sw      a1, 0(sp)
        mv      a1, a0
        li      a0, 0                   # 0 means the caller
        mv      a2, sp
        li      a7, SYS_sched_setscheduler
        j       call_and_return

# get_scheduler() -> a0 the policy, a1 the real-time priority
# A priority that the thread has only inherited does not show.
get_scheduler:
        addi    sp, sp, -16
        li      a0, 0
        mv      a1, sp
        li      a7, SYS_sched_getparam
        ecall
        lw      a1, 0(sp)
        li      a0, 0
        li      a7, SYS_sched_getscheduler
        j       call_and_return

# pin_to_cpu(a0 cpu) -> a0 0, or -EINVAL if there is no such CPU
pin_to_cpu:
        srli    t0, a0, 5               # which word of the mask
        li      t1, 1
        sll     t1, t1, a0              # a shift uses only the low five bits of its count
        mv      a0, t1
        li      a1, 0
        beqz    t0, set_mask
        li      a0, 0
        addi    t0, t0, -1
        bnez    t0, set_mask            # an empty mask, which the kernel refuses
        mv      a1, t1
        j       set_mask

# set_affinity(a0 mask) -> a0 0, or -EINVAL if the machine has none of those CPUs
# Bit n allows CPU n, from 0 to 31.
set_affinity:
        li      a1, 0
set_mask:
        addi    sp, sp, -16
        sw      a0, 0(sp)
        sw      a1, 4(sp)
        li      a0, 0
        li      a1, 8
        mv      a2, sp
        li      a7, SYS_sched_setaffinity
call_and_return:
        ecall
        addi    sp, sp, 16
        ret

# get_cpu() -> a0 the CPU that the caller is on. Unless it is pinned, that may change at any time.
get_cpu:
        addi    sp, sp, -16
        mv      a0, sp
        li      a1, 0
        li      a7, SYS_getcpu
        ecall
        lw      a0, 0(sp)
        addi    sp, sp, 16
        ret
