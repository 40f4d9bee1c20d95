# Priority inversion, and its two repairs (needs root)
#
# Three real-time threads share one CPU.
#   At  0 ms  low     locks the mutex, and needs 20 ms of CPU before it unlocks.
#   At  5 ms  high    wakes and wants the mutex.
#   At 10 ms  medium  wakes and computes. It never touches the mutex.
#
# High must wait for the 15 ms that low has left: that inversion is bounded. But medium preempts
# low, so high also waits for as long as medium likes: that one is unbounded. Both repairs raise
# low above medium: inheritance once high waits, and a ceiling as soon as low locks.
#
# Try: sudo inversion      and watch the timeline

        .equ    LOW, 10
        .equ    MEDIUM, 20
        .equ    HIGH, 30

        .equ    SECTION_MS, 20
        .equ    HIGH_WAKES_MS, 5
        .equ    MEDIUM_WAKES_MS, 10
        .equ    LOOPS_PER_MS, 5000      # two instructions each, at 10 MHz

        .equ    NAME, 0                 # the fields of a row of `trials`
        .equ    LOCK, 4
        .equ    UNLOCK, 8
        .equ    MEDIUM_MS, 12
        .equ    ROW_SIZE, 16

        .globl  main
        .text

# The first thread plays high. s0 is the trial in progress.
main:
        call    get_cpu                 # with a CPU each, medium would be in nobody's way
        call    pin_to_cpu
        li      a0, SCHED_FIFO
        li      a1, HIGH
        call    set_scheduler
        bltz    a0, not_root
        la      a0, mutex               # the other two kinds use only its first word
        li      a1, HIGH
        call    ceiling_mutex_init
        la      a0, heading
        call    print_string
        la      s0, trials

trial:
        li      a0, 100                 # rest, so that real-time throttling never cuts in
        call    sleep_ms
        la      a0, low
        mv      a1, s0
        call    thread_create
        mv      s1, a0
        la      a0, medium
        mv      a1, s0
        call    thread_create
        mv      s2, a0

        call    clock_us
        li      t0, HIGH_WAKES_MS * 1000
        add     s3, a0, t0              # the delay counts from when high is due to wake
        li      a0, HIGH_WAKES_MS
        call    sleep_ms
        la      a0, mutex
        lw      t0, LOCK(s0)
        jalr    t0
        call    clock_us
        sub     s3, a0, s3
        la      a0, mutex
        lw      t0, UNLOCK(s0)
        jalr    t0

        mv      a0, s1
        call    thread_join
        mv      a0, s2
        call    thread_join
        la      a0, row
        lw      a1, NAME(s0)
        lw      a2, MEDIUM_MS(s0)
        li      t0, 1000
        div     a3, s3, t0
        rem     a4, s3, t0
        li      t0, 100
        div     a4, a4, t0              # tenths of a millisecond
        call    printf

        addi    s0, s0, ROW_SIZE
        la      t0, trials_end
        bne     s0, t0, trial
        li      a0, 0
        call    exit

not_root:
        li      a0, 2
        la      a1, refusal
        call    dprintf
        li      a0, 1
        call    exit

low:
        mv      s0, a0
        la      a0, low_name
        call    set_name
        li      a0, SCHED_FIFO
        li      a1, LOW
        call    set_scheduler
        la      a0, mutex
        lw      t0, LOCK(s0)
        jalr    t0
        li      a0, SECTION_MS
        call    compute
        la      a0, mutex
        lw      t0, UNLOCK(s0)
        jalr    t0
        call    thread_exit

medium:
        mv      s0, a0
        la      a0, medium_name
        call    set_name
        li      a0, SCHED_FIFO
        li      a1, MEDIUM
        call    set_scheduler
        li      a0, MEDIUM_WAKES_MS
        call    sleep_ms
        lw      a0, MEDIUM_MS(s0)
        call    compute
        call    thread_exit

# Gives the thread the name in a0, for the timeline and ps -L.
set_name:
        mv      a1, a0
        li      a0, PR_SET_NAME
        li      a7, SYS_prctl
        ecall
        ret

# Uses a0 milliseconds of CPU time.
compute:
        li      t0, LOOPS_PER_MS
        mul     a0, a0, t0
1:      addi    a0, a0, -1
        bnez    a0, 1b
        ret

        .section .rodata
        .balign 4
trials: .word   none, mutex_lock, mutex_unlock, 50
        .word   none, mutex_lock, mutex_unlock, 200
        .word   inheritance, pi_mutex_lock, pi_mutex_unlock, 200
        .word   ceiling, ceiling_mutex_lock, ceiling_mutex_unlock, 200
trials_end:

low_name:       .string "low"
medium_name:    .string "medium"
none:           .string "none"
inheritance:    .string "inheritance"
ceiling:        .string "ceiling"
heading:        .string "protocol     medium computes  high is delayed\n"
row:            .string "%-12s %12d ms %11d.%d ms\n"
refusal:        .ascii  "inversion: real-time priorities need root.\n"
                .string "Try 'sudo inversion' in the shell, or 'orrery run --root inversion'.\n"

        .bss
        .balign 4
mutex:  .zero   16
