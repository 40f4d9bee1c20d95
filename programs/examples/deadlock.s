# Two threads take two mutexes in opposite orders
#
# Each holds one mutex and waits for the other's, so neither can ever wake. `orrery run deadlock`
# notices, and reports who waits for whom.
#
# Try: deadlock &
#      ps -L -o pid,tid,stat,wchan,comm
#      Repair it: make both threads lock in the same order.

        .globl  main
        .text
main:
        la      a0, second_thread
        call    thread_create
        mv      s3, a0
        li      a0, 1
        la      a1, printer
        la      a2, scanner
        call    use_both
        mv      a0, s3
        call    thread_join
        li      a0, 0
        call    exit

second_thread:
        li      a0, 2
        la      a1, scanner
        la      a2, printer
        call    use_both
        call    thread_exit

# Thread number a0 locks resource a1, then resource a2, and releases both.
use_both:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 0(sp)
        sw      a1, 4(sp)
        sw      a2, 8(sp)
        mv      a0, a1
        call    mutex_lock
        li      a0, 100
        call    sleep_ms                # time for the other thread to take its first

        la      a0, report
        lw      a1, 0(sp)
        lw      a2, 4(sp)
        addi    a2, a2, 4
        lw      a3, 8(sp)
        addi    a3, a3, 4
        call    printf
        lw      a0, 8(sp)
        call    mutex_lock              # never returns

        lw      a0, 8(sp)
        call    mutex_unlock
        lw      a0, 4(sp)
        call    mutex_unlock
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

        .section .rodata
report: .string "thread %d holds the %s and wants the %s\n"

# A resource is a mutex and a name.
        .data
        .balign 4
printer:    .word   0
        .string "printer"
        .balign 4
scanner:    .word   0
        .string "scanner"
