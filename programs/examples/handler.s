# Catch Ctrl-C three times, then give in
#
# A signal is to a process what an interrupt is to the CPU. The kernel saves the registers on the
# user stack and resumes the program in its handler, whose ret leads back through the kernel.
#
# Try: handler          then press Ctrl-C
#      handler &        then kill -INT %1; SIGKILL cannot be caught

        .equ    PATIENCE, 3

        .globl  main
        .text
main:
        li      a0, SIGINT
        la      a1, on_interrupt
        call    signal
        la      a0, invitation
        call    print_string
idle:
        call    pause                   # returns after each run of the handler
        lw      t0, caught
        li      t1, PATIENCE
        blt     t0, t1, idle
        li      a0, 0
        call    exit

# It may change any register: the kernel puts them all back.
on_interrupt:
        mv      a1, a0                  # the signal's number
        la      t0, caught
        lw      a2, 0(t0)
        addi    a2, a2, 1
        sw      a2, 0(t0)
        li      a3, PATIENCE
        la      a0, report
        tail    printf

        .section .rodata
invitation: .string "press Ctrl-C\n"
report:     .string "caught signal %d (%d of %d)\n"

        .data
        .balign 4
caught: .word   0
