# The machine code of every program that is written in TypeScript, such as the shell
# and ps. It runs in user mode, and makes each system call that the program asks for.

        .text
        .globl _start
_start: la    s0, arguments     # the program copies its strings and buffers here
        la    s1, empty_handler
next_call:
        hcall                   # give the program a0; it fills a0 to a7 for its next call
        ecall
        j     next_call

empty_handler:
        ret

        .bss
        .balign 8
arguments:
        .zero 256 * 1024
