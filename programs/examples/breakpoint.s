# Hit a breakpoint with no debugger: SIGTRAP
#
# ebreak is a trap on purpose. Debuggers plant it in a program to get control back.
#
# Try: breakpoint; echo $?

        .globl  main
        .text
main:
        li      a0, 0
        ebreak                          # traps
        ret
