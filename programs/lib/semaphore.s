# A counting semaphore is one aligned word that holds its count: `slots: .word 4`.

        .globl  sem_init, sem_wait, sem_trywait, sem_post
        .text

# sem_init(a0 semaphore, a1 count)
sem_init:
        sw      a1, 0(a0)
        ret

# sem_trywait(a0 semaphore) -> a0 0 if it took a unit, or -EAGAIN if the count is 0
sem_trywait:
        lr.w.aq t0, (a0)
        beqz    t0, 1f
        addi    t0, t0, -1
        sc.w    t0, t0, (a0)
        bnez    t0, sem_trywait
        li      a0, 0
        ret
1:      li      a0, -EAGAIN
        ret

# sem_wait(a0 semaphore) -> a0 0
# Dijkstra's P: takes a unit, sleeping while there is none.
sem_wait:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 0(sp)
1:      lw      a0, 0(sp)
        call    sem_trywait
        beqz    a0, 2f
        lw      a0, 0(sp)
        li      a1, 0
        call    futex_wait
        j       1b
2:      lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

# sem_post(a0 semaphore)
# Dijkstra's V: adds a unit and wakes one sleeper. A signal handler may call it.
sem_post:
        li      a1, 1
        amoadd.w.rl zero, a1, (a0)
        tail    futex_wake
