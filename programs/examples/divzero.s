# Divide by zero: an arithmetic error, SIGFPE
#
# On RISC-V a division by zero does not trap: the quotient is -1. Orrery traps, as an x86 does,
# for a process that asks. `orrery run --trap-divide` asks on a program's behalf.
#
# Try: divzero; echo $?

        .globl  main
        .text
main:
        li      s0, 7
        div     a1, s0, zero
        la      a0, report
        call    printf

        li      a0, PR_SET_TRAP_DIVIDE
        li      a1, 1
        li      a7, SYS_prctl
        ecall
        div     a0, s0, zero            # traps
        call    exit

        .section .rodata
report: .string "without the trap, 7 / 0 = %d\n"
