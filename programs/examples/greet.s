# Ask for a name and wait for the keyboard
#
# Until a line is typed the process is blocked: state S, on the terminal's wait queue, using no
# CPU. The terminal's interrupt makes it ready again.
#
# Try: greet
#      greet &          a background job that reads the terminal is stopped by SIGTTIN; use fg

        .globl  main
        .text
main:
        la      a0, question
        call    print_string
        la      a0, name
        li      a1, 64
        call    read_line
        bltz    a0, no_answer           # Ctrl-D

        la      a0, answer
        la      a1, name
        call    printf
        li      a0, 0
        call    exit

no_answer:
        call    print_newline
        li      a0, 1
        call    exit

        .section .rodata
question:   .string "What is your name? "
answer:     .string "Hello, %s!\n"

        .bss
name:   .zero   64
