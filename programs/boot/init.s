# init, process 1: the ancestor of every user process.
#
#     init UID PROGRAM NAME [ARGUMENT...]
#
# It starts PROGRAM as that user, and then waits for children for ever. Orphans are
# handed to init, so this loop is what keeps them from staying zombies.

        .text
        .globl _start
_start: li    a0, SIGCHLD       # fork: a clone that shares nothing
        li    a1, 0
        li    a7, SYS_clone
        ecall
        beqz  a0, child
        bltz  a0, give_up

reap:   li    a0, P_ALL
        li    a1, 0
        li    a2, 0
        li    a3, WEXITED | __WALL
        li    a4, 0
        li    a7, SYS_waitid
        ecall
        beqz  a0, reap

        la    a0, no_signals    # no children are left, so none can be orphaned either
        li    a1, 8
        li    a7, SYS_rt_sigsuspend
        ecall
        j     reap

child:  lw    t0, 8(sp)         # argv[1]: the user id, in decimal
        li    s0, 0
        li    t2, 10
digit:  lbu   t1, 0(t0)
        beqz  t1, log_in
        addi  t1, t1, -'0'
        mul   s0, s0, t2
        add   s0, s0, t1
        addi  t0, t0, 1
        j     digit

log_in: mv    a0, s0            # the group first: only root may change it
        li    a7, SYS_setgid
        ecall
        mv    a0, s0
        li    a7, SYS_setuid
        ecall

        lw    a0, 12(sp)        # argv[2]: the program
        addi  a1, sp, 16        # argv[3] onward: its own argv
        lw    t0, 0(sp)         # the environment follows argc, argv and a null
        slli  t0, t0, 2
        add   a2, sp, t0
        addi  a2, a2, 8
        li    a7, SYS_execve
        ecall                   # returns only if it failed

give_up:
        li    a0, 125
        li    a7, SYS_exit_group
        ecall

        .section .rodata
no_signals:
        .word 0, 0
