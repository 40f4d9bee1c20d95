# Try to turn interrupts off in user mode: SIGILL
#
# With interrupts off, no clock tick could take the CPU away from this program. So the instruction
# is valid only in kernel mode, and in user mode it traps.
#
# Try: privileged; echo $?

        .equ    INTERRUPTS_ENABLED, 2   # a bit of sstatus

        .globl  main
        .text
main:
        csrci   sstatus, INTERRUPTS_ENABLED  # traps
        li      a0, 0
        ret
