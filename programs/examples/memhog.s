# Touch more memory than the machine has: SIGKILL
#
# mmap only promises memory. A page is allocated when it is first touched, and older pages go to
# swap to make room. When that is full too, there is no call that could fail, so the kernel kills
# the largest process.
#
# Try: memhog
#      cat /proc/exits

        .equ    PAGE_SIZE, 4096
        .equ    CHUNK_MIB, 16
        .equ    CHUNK_SIZE, CHUNK_MIB * 1024 * 1024
        .equ    ENOUGH_MIB, 256         # a larger machine survives

        .globl  main
        .text
main:
        li      s0, 0                   # MiB touched
more:
        li      a0, 0
        li      a1, CHUNK_SIZE
        li      a2, PROT_READ | PROT_WRITE
        li      a3, MAP_PRIVATE | MAP_ANONYMOUS
        li      a4, -1
        li      a5, 0
        li      a7, SYS_mmap
        ecall
        li      t0, -ENOMEM
        beq     a0, t0, refused         # as under `ulimit -v`

        add     t0, a0, a1
        li      t1, PAGE_SIZE
touch:
        sw      t1, 0(a0)               # a page fault, and one free page fewer
        add     a0, a0, t1
        bne     a0, t0, touch

        addi    s0, s0, CHUNK_MIB
        la      a0, progress
        mv      a1, s0
        call    printf
        li      t0, ENOUGH_MIB
        blt     s0, t0, more
        li      a0, 0
        call    exit

refused:
        la      a0, refusal
        call    print_string
        li      a0, 1
        call    exit

        .section .rodata
progress:   .string "using %d MiB\n"
refusal:    .string "mmap refused: ENOMEM\n"
