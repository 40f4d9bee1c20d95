# The flags outlast system calls, process switches and handlers that set them otherwise.
# Orrery only: RISC-V has no condition codes.
        .include "testing.inc"

main:   catch   SIGALRM, spoil
        child
1:      cmp     zero, zero
        j       1b
        end_child
        every   1
        li      t0, 0x80000000
        cmpi    t0, 1                                           # C and V
2:      sys     sched_yield
        b.eq    lost
        b.mi    lost
        b.lo    lost
        b.vc    lost
        lw      t0, caught
        addi    t0, t0, -20
        bltz    t0, 2b
        say     "kept"                                          #> kept
lost:   every   0
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        quit
spoil:  cmpi    zero, 1
        j       count
