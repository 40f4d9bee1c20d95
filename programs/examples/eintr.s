# Interrupt a read, without and with SA_RESTART
#
# A handler cannot run while its process sleeps inside a system call, so the kernel abandons the
# call. Afterwards the call either fails with EINTR or, under SA_RESTART, is made again.
#
# Try: strace eintr

        .globl  main
        .text
main:
        la      a0, ends
        call    pipe

        la      a0, plain_action
        call    interrupted_read
        mv      a1, a0
        la      a0, plain_report
        call    printf

        la      a0, restart_action
        call    interrupted_read
        mv      a1, a0
        la      a0, restart_report
        call    printf
        li      a0, 0
        call    exit

# Installs the sigaction at a0 for SIGALRM, then reads the empty pipe until the alarm rings.
interrupted_read:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        mv      a1, a0
        li      a0, SIGALRM
        li      a2, 0
        li      a3, 8                   # the size of a signal mask
        li      a7, SYS_rt_sigaction
        ecall
        li      a0, 1
        call    alarm
        lw      a0, ends
        mv      a1, sp
        li      a2, 1
        call    read
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

do_nothing:
        ret

# Gives the restarted read something to find.
feed_pipe:
        lw      a0, ends + 4
        mv      a1, sp
        li      a2, 1
        tail    write

        .section .rodata
        .balign 4
plain_action:   .word   do_nothing, 0, 0, 0  # handler, flags, 64-bit mask
restart_action: .word   feed_pipe, SA_RESTART, 0, 0
plain_report:   .string "without SA_RESTART, read returned %d (-EINTR)\n"
restart_report: .string "with SA_RESTART, read went on and returned %d\n"

        .bss
        .balign 4
ends:   .zero   8
