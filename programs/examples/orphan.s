# Exit before the child does, so that init adopts it
#
# Every process needs a parent to collect its exit status. When the parent ends first, the kernel
# hands its children to init, process 1.
#
# Try: orphan
#      ps -ef           the child's PPID is 1

        .globl  main
        .text
main:
        call    fork
        beqz    a0, child
        li      a0, 500
        call    sleep_ms
        li      a0, 0
        call    exit                    # without waiting

child:
        call    getppid
        mv      a1, a0
        la      a0, before
        call    printf
        li      a0, 1
        call    sleep                   # meanwhile the parent exits

        call    getppid
        mv      a1, a0
        la      a0, after
        call    printf
        li      a0, 4
        call    sleep                   # time to look at it
        li      a0, 0
        call    exit

        .section .rodata
before: .string "my parent is %d\n"
after:  .string "my parent has gone; now it is %d\n"
