# Read 1000 disk sectors, mostly in state D
#
# Each read starts the disk and sleeps until its interrupt, about 8 ms later. The sleep is
# uninterruptible: even SIGKILL has to wait for the request to finish.
#
# Try: diskread &
#      ps -o pid,stat,wchan,comm

        .equ    SECTORS, 1000
        .equ    SECTOR_SIZE, 512

        .globl  main
        .text
main:
        la      a0, device
        li      a1, O_RDONLY
        call    open
        mv      s0, a0
        li      s1, 0                   # sectors read
next:
        mv      a0, s0
        la      a1, sector
        li      a2, SECTOR_SIZE
        call    read
        blez    a0, finish
        addi    s1, s1, 1
        li      t0, SECTORS
        blt     s1, t0, next
finish:
        la      a0, report
        mv      a1, s1
        call    printf
        slti    a0, s1, SECTORS         # status 1 if it fell short
        call    exit

        .section .rodata
device: .string "/dev/disk"
report: .string "read %d sectors\n"

        .bss
sector: .zero   SECTOR_SIZE
