# A million trivial system calls
main:   li      s0, 1000000
again:  li      a7, SYS_getppid
        ecall
        addi    s0, s0, -1
        bnez    s0, again
        li      a0, 0
        ret
