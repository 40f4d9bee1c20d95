# Two processes give way to each other: 200,000 process switches
main:   call    fork
        li      s0, 100000
again:  li      a7, SYS_sched_yield
        ecall
        addi    s0, s0, -1
        bnez    s0, again
        li      a0, 0
        call    exit
