# TASKS processes, joined in a ring by pipes, pass one byte round it ROUNDS times. All but one are asleep.
        .macro  transfer call, descriptor
        mv      a0, \descriptor
        la      a1, byte
        li      a2, 1
        li      a7, \call
        ecall
        .endm

main:   la      a0, ends
        call    pipe
        lw      s1, ends                # s1: where the byte comes from
        lw      s3, ends + 4            # the first process closes the ring with this
        li      s0, TASKS - 1
spawn:  la      a0, ends
        call    pipe
        lw      s2, ends + 4            # s2: where it goes
        call    fork
        bltz    a0, failed
        beqz    a0, member
        mv      a0, s1
        call    close
        mv      a0, s2
        call    close
        lw      s1, ends
        addi    s0, s0, -1
        bnez    s0, spawn

        li      s0, ROUNDS + 1          # the extra round waits until all have started
lead:   transfer SYS_write, s3
        transfer SYS_read, s1
        addi    s0, s0, -1
        bnez    s0, lead
        li      a0, 0
failed: call    exit

member: li      s0, ROUNDS + 1
follow: transfer SYS_read, s1
        transfer SYS_write, s2
        addi    s0, s0, -1
        bnez    s0, follow
        li      a0, 0
        call    exit

        .data
ends:   .word   0, 0
byte:   .byte   0
