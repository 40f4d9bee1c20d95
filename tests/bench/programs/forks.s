# 10,000 rounds of fork, exit and wait
main:   li      s0, 10000
again:  call    fork
        beqz    a0, done
        li      a0, 0
        call    wait
        addi    s0, s0, -1
        bnez    s0, again
done:   li      a0, 0
        call    exit
