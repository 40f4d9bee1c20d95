# The kernel maps this into every process, as [vdso], and starts each signal handler
# with ra pointing at it. So a handler's `ret` asks the kernel to resume the program.

        .text
        .globl _start
_start:
signal_return:
        li    a7, SYS_rt_sigreturn
        ecall
