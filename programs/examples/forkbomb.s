# Fork without end, until the process limit says no
#
# Every process forks, so their number doubles until the user has RLIMIT_NPROC of them and fork
# fails with EAGAIN. Killing one only makes room for another: signal the whole process group.
#
# It lowers its own limit first, which leaves the shell room to start commands. The limit does not
# bind root, so it refuses to run as root. Do not run it outside Orrery.
#
# Try: forkbomb &
#      ps -e | wc -l
#      kill %1

        .equ    MOST_PROCESSES, 64

        .globl  main
        .text
main:
        li      a7, SYS_getuid
        ecall
        beqz    a0, refuse
        li      a0, 0                   # this process; its children inherit the limit
        li      a1, RLIMIT_NPROC
        la      a2, limits
        li      a3, 0
        li      a7, SYS_prlimit
        ecall

        li      s0, 1                   # only the first process reports, and only once
multiply:
        call    fork
        bgtz    a0, multiply
        bltz    a0, failed
        li      s0, 0
        j       multiply

failed:
        beqz    s0, retry
        li      s0, 0
        la      a0, at_limit
        call    print_string
retry:
        li      a0, 100
        call    sleep_ms
        j       multiply

refuse:
        la      a0, as_root
        call    print_string
        li      a0, 1
        call    exit

        .section .rodata
        .balign 8
limits:     .quad   MOST_PROCESSES, MOST_PROCESSES
at_limit:   .string "forkbomb: fork failed: no more processes allowed\n"
as_root:    .string "forkbomb: no limit would stop root; run it as an ordinary user\n"
