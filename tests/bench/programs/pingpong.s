# Two processes pass a byte to and fro through pipes: 100,000 rounds, so 200,000 process switches
        .macro  transfer call, descriptor
        lw      a0, \descriptor
        la      a1, byte
        li      a2, 1
        li      a7, \call
        ecall
        .endm

main:   la      a0, there
        call    pipe
        la      a0, back
        call    pipe
        li      s0, 100000
        call    fork
        beqz    a0, answer
serve:  transfer SYS_write, there + 4
        transfer SYS_read, back
        addi    s0, s0, -1
        bnez    s0, serve
        j       done
answer: transfer SYS_read, there
        transfer SYS_write, back + 4
        addi    s0, s0, -1
        bnez    s0, answer
done:   li      a0, 0
        call    exit

        .data
there:  .word   0, 0
back:   .word   0, 0
byte:   .byte   0
