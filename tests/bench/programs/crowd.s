# TASKS processes wait at a pipe until all exist, and then each gives way ROUNDS times.
# SLEEPERS more processes sleep throughout.
        .ifndef SLEEPERS
        .equ    SLEEPERS, 0
        .endif

main:   li      s0, SLEEPERS
more:   beqz    s0, begin
        call    fork
        bltz    a0, failed
        addi    s0, s0, -1
        bnez    a0, more
        li      a0, 3600
        call    sleep
        j       done

begin:  la      a0, gate
        call    pipe
        li      s0, TASKS
spawn:  call    fork
        bltz    a0, failed
        beqz    a0, child
        addi    s0, s0, -1
        bnez    s0, spawn
        lw      a0, gate + 4
        call    close
        li      s0, TASKS
reap:   li      a0, 0
        call    wait
        addi    s0, s0, -1
        bnez    s0, reap
done:   li      a0, 0
failed: call    exit

child:  lw      a0, gate + 4
        call    close
        lw      a0, gate
        la      a1, gate
        li      a2, 1
        call    read
        li      s0, ROUNDS
again:  beqz    s0, done
        li      a7, SYS_sched_yield
        ecall
        addi    s0, s0, -1
        j       again

        .data
gate:   .word   0, 0
