# A child that asks to die when its parent does
#
# Some systems end all the children with their parent. Linux lets them live on (see orphan), unless
# a child asks for a parent-death signal.
#
# Try: dependent
#      cat /proc/exits

        .globl  main
        .text
main:
        call    fork
        beqz    a0, child
        li      a0, 1
        call    sleep
        la      a0, farewell
        call    print_string
        li      a0, 0
        call    exit

child:
        li      a0, PR_SET_PDEATHSIG
        li      a1, SIGKILL
        li      a7, SYS_prctl
        ecall
        la      a0, promise
        call    print_string
        li      a0, 3
        call    sleep                   # never returns
        la      a0, survived
        call    print_string
        li      a0, 0
        call    exit

        .section .rodata
promise:    .string "child: I will not outlive my parent\n"
farewell:   .string "parent: exiting\n"
survived:   .string "child: still here\n"
