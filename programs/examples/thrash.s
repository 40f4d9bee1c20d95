# Six processes that do not fit in memory together
#
# Each goes through its own memory again and again, and checks that it finds what it left. On a
# small machine they take one another's pages, until the swapper suspends all but one.
#
#     thrash [PROCESSES [KIB [PASSES]]]
#
# Try, with --memory 4M: thrash & vmstat 1 5; ps --model 7
#                        sudo sysctl vm.load_control=0; time thrash

        .equ    STRIDE, 64              # bytes between the words that it uses

        .globl  main
        .text
main:
        la      s0, settings            # each argument replaces one default
        addi    s1, a1, 4
        li      s2, 3
argument:
        lw      a0, 0(s1)
        beqz    a0, start
        call    parse_int
        blez    a0, usage
        sw      a0, 0(s0)
        addi    s0, s0, 4
        addi    s1, s1, 4
        addi    s2, s2, -1
        bnez    s2, argument

start:
        lw      s0, processes
        li      s1, 0                   # how many finished with their data intact
spawn:
        call    fork
        beqz    a0, worker
        addi    s0, s0, -1
        bnez    s0, spawn
reap:
        li      a0, 0
        call    wait
        bltz    a0, report
        seqz    a1, a1
        add     s1, s1, a1
        j       reap
report:
        la      a0, summary
        mv      a1, s1
        lw      a2, processes
        call    printf
        lw      t0, processes
        sltu    a0, s1, t0
        call    exit

worker:
        lw      s1, kibibytes
        slli    s1, s1, 10
        li      a0, 0
        mv      a1, s1
        li      a2, PROT_READ | PROT_WRITE
        li      a3, MAP_PRIVATE | MAP_ANONYMOUS
        li      a4, -1
        li      a5, 0
        li      a7, SYS_mmap
        ecall
        blez    a0, failed
        mv      s2, a0
        add     s3, a0, s1
        lw      s4, passes
        li      s5, 0                   # after pass n, each word holds n * (its address + s0)
pass:
        mv      t0, s2
word:
        add     t1, t0, s0
        mul     t2, t1, s5
        lw      t3, 0(t0)               # this is where it sleeps in D
        bne     t3, t2, failed
        add     t3, t3, t1
        sw      t3, 0(t0)
        addi    t0, t0, STRIDE
        bltu    t0, s3, word
        addi    s5, s5, 1
        blt     s5, s4, pass
        li      a0, 0
        call    exit

usage:
        la      a0, synopsis
        call    print_string
failed:
        li      a0, 1
        call    exit

        .data
settings:
processes:  .word 6
kibibytes:  .word 2048
passes:     .word 10

        .section .rodata
summary:    .string "%d of %d finished with their data intact\n"
synopsis:   .string "usage: thrash [PROCESSES [KIB [PASSES]]]\n"
