# Execute a word that is no instruction: SIGILL
#
# The CPU cannot tell code from data. It decodes whatever the program counter points at.
#
# Try: illegal; echo $?

        .globl  main
        .text
main:
        li      a0, 0
        .word   0xffffffff              # traps
        ret
