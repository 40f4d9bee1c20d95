# Spin past a CPU limit of one second: SIGXCPU
#
# The kernel charges each clock tick to the running process. At the soft limit it sends SIGXCPU,
# which can be caught, and at the hard limit SIGKILL, which cannot.
#
# Try: time cpulimit
#      (ulimit -t 1; spin)      imposed from outside, with both limits at 1

        .globl  main
        .text
main:
        li      a0, 0                   # this process
        li      a1, RLIMIT_CPU
        la      a2, limits
        li      a3, 0
        li      a7, SYS_prlimit
        ecall
forever:
        j       forever

        .section .rodata
        .balign 8
limits: .quad   1, 2                    # soft and hard, in seconds
