# Eight processes that read scattered disk sectors
#
# The disk always has several requests waiting, so the order in which they are served decides how
# far its head travels.
#
# Try: time seeker; iosched
#      iosched elevator; time seeker; iosched

        .equ    READERS, 8
        .equ    READS, 25
        .equ    SECTORS, 8000
        .equ    SECTOR_SIZE, 512

        .globl  main
        .text
main:
        la      a0, device
        li      a1, O_RDONLY
        call    open
        mv      s0, a0
        li      s1, READERS
spawn:
        call    fork
        beqz    a0, reader
        addi    s1, s1, -1
        bnez    s1, spawn
reap:
        li      a0, 0
        call    wait
        bgtz    a0, reap
        li      a0, 0
        call    exit

reader:
        li      s2, READS
next:
        li      t0, 1664525             # a linear congruential generator, seeded by the reader's number
        mul     s1, s1, t0
        li      t0, 1013904223
        add     s1, s1, t0
        srli    a3, s1, 8
        li      t0, SECTORS
        remu    a3, a3, t0
        li      a2, SECTOR_SIZE
        mul     a3, a3, a2
        mv      a0, s0
        la      a1, sector
        li      a4, 0
        li      a7, SYS_pread64
        ecall
        addi    s2, s2, -1
        bnez    s2, next
        li      a0, 0
        call    exit

        .section .rodata
device: .string "/dev/disk"

        .bss
sector: .zero   SECTOR_SIZE
