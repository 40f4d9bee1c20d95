# Print a greeting with two bare system calls
#
# A program cannot touch the terminal itself. It puts a call's number in a7 and the arguments in
# a0 to a5, and ecall traps to the kernel, which does the work in kernel mode.
#
# Try: strace hello
#      debug hello      step to the ecall and watch the mode bit

        .globl  _start
        .text
_start:
        li      a0, 1                   # descriptor 1, standard output
        la      a1, greeting
        li      a2, 14                  # the number of bytes
        li      a7, SYS_write
        ecall

        li      a0, 0                   # the exit status: success
        li      a7, SYS_exit_group
        ecall                           # never returns

        .section .rodata
greeting:
        .ascii  "Hello, world!\n"
