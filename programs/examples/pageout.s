# Send one page to swap, and fault it back in
#
# The load from `page` finds an entry that is not valid. The task sleeps in D while the disk reads
# the page, and then the same load runs again.
#
# Try: orrery debug pageout -c 'break again; run; pagewalk page; print page; next; pagewalk page'

        .equ    PAGE_SIZE, 4096

        .globl  main
        .text
main:
        li      t0, 42
        sw      t0, page, t1
        la      a0, page
        li      a1, PAGE_SIZE
        li      a2, MADV_PAGEOUT
        li      a7, SYS_madvise
        ecall

        la      s0, page
        rdtime  s1
again:
        lw      a1, 0(s0)               # a major fault
        rdtime  s2
        lw      a1, 0(s0)
        rdtime  s3
        sub     a2, s2, s1
        sub     a3, s3, s2
        la      a0, report
        call    printf
        li      a0, 0
        call    exit

        .section .rodata
report: .string "the page holds %d; the first load took %d cycles, and the second %d\n"

        .bss
        .balign PAGE_SIZE
page:   .zero   PAGE_SIZE
