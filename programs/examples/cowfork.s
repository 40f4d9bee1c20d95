# Fork a 16 MiB process without copying its pages
#
# After fork, parent and child map the same frames, read-only. A write faults, and only then is that
# one page copied. The program counts the frames that each stage takes.
#
# Try: cowfork
#      cowfork & sleep 0.5; pmap -X $!

        .equ    PAGE_SIZE, 4096
        .equ    PAGES, 4096
        .equ    PAGES_WRITTEN, 100
        .equ    FREE_FRAMES, 20         # where that figure is in sysinfo's result

        .globl  main
        .text
main:
        call    free_frames
        mv      s0, a0
        li      a0, PAGES
        call    write_pages
        la      a0, filled
        call    report

        call    fork
        beqz    a0, child
        li      a0, 0
        call    wait
        mv      a0, a1
        call    exit

child:
        la      a0, forked              # these are page tables, and a page of each stack
        call    report
        li      a0, 1
        call    sleep
        call    free_frames
        mv      s0, a0
        li      a0, PAGES_WRITTEN
        call    write_pages
        la      a0, written
        call    report
        li      a0, 0
        call    exit

# write_pages(count) changes one word in each of the first pages.
write_pages:
        la      t0, region
        li      t1, PAGE_SIZE
1:      sw      a0, 0(t0)
        add     t0, t0, t1
        addi    a0, a0, -1
        bnez    a0, 1b
        ret

# report(format) prints how far free memory has fallen below s0, and brings s0 up to date.
report:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 8(sp)
        call    free_frames
        sub     a1, s0, a0
        mv      s0, a0
        lw      a0, 8(sp)
        call    printf
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

free_frames:
        addi    sp, sp, -64
        mv      a0, sp
        li      a7, SYS_sysinfo
        ecall
        lw      a0, FREE_FRAMES(sp)
        addi    sp, sp, 64
        ret

        .section .rodata
filled:     .string "filling 16 MiB took %d frames\n"
forked:     .string "fork took %d frames\n"
written:    .string "writing to 100 pages took %d frames\n"

        .bss
        .balign PAGE_SIZE
region:     .zero   PAGES * PAGE_SIZE
