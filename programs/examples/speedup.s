# Only kernel threads gain from a second CPU
#
# Four threads each compute for 50 ms. The kernel gives CPUs to the tasks that it knows of, so
# user-level threads on one task take 200 ms however many CPUs there are. With two CPUs, kernel
# threads take half of that, and so do user-level threads that have two kernel threads to run on.
#
# Try: orrery run speedup
#      orrery run --cpus 2 speedup

        .equ    THREADS, 4
        .equ    LOOPS, 250000           # two instructions each, at 10 MHz

        .globl  main
        .text
main:
        li      a0, 1
        la      a1, user_level
        call    time_user_threads

        call    clock_us
        mv      s0, a0
        li      s1, THREADS
1:      la      a0, compute
        call    thread_create
        addi    sp, sp, -16
        sw      a0, 0(sp)
        addi    s1, s1, -1
        bnez    s1, 1b
        li      s1, THREADS
2:      lw      a0, 0(sp)
        addi    sp, sp, 16
        call    thread_join
        addi    s1, s1, -1
        bnez    s1, 2b
        la      s2, kernel_level
        call    report

        li      a0, 2
        la      a1, combined
        call    time_user_threads
        li      a0, 0
        call    exit

# Runs the four on a0 kernel threads, and reports under the name in a1.
time_user_threads:
        mv      s3, a0
        mv      s2, a1
        mv      s4, ra
        call    clock_us
        mv      s0, a0
        li      s1, THREADS
1:      la      a0, compute
        call    uthread_create
        addi    s1, s1, -1
        bnez    s1, 1b
        mv      a0, s3
        call    uthread_run
        mv      ra, s4
        # Falls through.

# Prints the name in s2, and the time since s0.
report:
        mv      s4, ra
        call    clock_us
        sub     a0, a0, s0
        li      t0, 1000
        divu    a2, a0, t0
        la      a0, row
        mv      a1, s2
        mv      ra, s4
        tail    printf

compute:
        li      t0, LOOPS
1:      addi    t0, t0, -1
        bnez    t0, 1b
        ret

        .section .rodata
user_level:     .string "4 user-level threads"
kernel_level:   .string "4 kernel threads"
combined:       .string "4 on 2 (M:N)"
row:            .string "%-21s %4d ms\n"
