# Read the disk's bad sector and get EIO
#
# A device error does not kill a process. The call fails, and the program decides what to do.
#
# Try: strace badsector

        .equ    SECTOR_SIZE, 512
        .equ    LAST_SECTOR, 4 * 1024 * 1024 - SECTOR_SIZE

        .globl  main
        .text
main:
        la      a0, device
        li      a1, O_RDONLY
        call    open

        la      a1, sector
        li      a2, SECTOR_SIZE
        li      a3, LAST_SECTOR         # the position is 64 bits: low word, high word
        li      a4, 0
        li      a7, SYS_pread
        ecall

        mv      a1, a0
        li      a2, -EIO
        la      a0, report
        call    printf
        li      a0, 1
        call    exit

        .section .rodata
device: .string "/dev/disk"
report: .string "read returned %d (-EIO is %d)\n"

        .bss
sector: .zero   SECTOR_SIZE
