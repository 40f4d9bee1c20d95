# An unknown call fails with ENOSYS, and a call changes no register but a0.
        .include "testing.inc"

main:   .irp    number, 260, 999, 0x7fffffff, -1
        li      a7, \number
        ecall
        result
        .endr
                                                                #> ENOSYS
                                                                #> ENOSYS
                                                                #> ENOSYS
                                                                #> ENOSYS
        .irp    register, a1, a2, a3, a4, a5, a6, t0, t1, t2, t3, t4, t5, t6, ra, gp
        li      \register, 7
        .endr
        li      a7, SYS_sched_yield
        ecall
        .irp    register, a1, a2, a3, a4, a5, a6, t0, t1, t2, t3, t4, t5, t6, ra, gp, a7
        add     a0, a0, \register
        .endr
        result                                                  #> 229
        quit
