# How late a real-time task wakes (needs root)
#
# An ordinary thread makes one long system call after another. A real-time thread on the same CPU
# sleeps, and measures how long after its time it runs again. The clock interrupt wakes it on time
# and sets NEED_RESCHED. A non-preemptible kernel then finishes the other thread's call before it
# switches; a preemptible one switches as soon as the interrupt handler returns.
#
# Try: orrery run --root latency
#      orrery run --root --preempt latency

        .equ    PRIORITY, 50
        .equ    SAMPLES, 25
        .equ    READ_SIZE, 512 * 1024   # about 13 ms of copying

        .globl  main
        .text
main:
        call    get_cpu                 # on a CPU of its own the sleeper would not be kept waiting
        call    pin_to_cpu
        la      a0, device
        li      a1, O_RDONLY
        call    open
        mv      s0, a0
        call    read_zeros              # the first read also maps the pages, so leave it out
        la      a0, reader              # made before the change of policy, so it stays ordinary
        mv      a1, s0
        call    thread_create
        li      a0, SCHED_FIFO
        li      a1, PRIORITY
        call    set_scheduler
        bltz    a0, not_root

        li      s0, SAMPLES
        li      s1, -1                  # the least latency, in microseconds
        li      s2, 0                   # the sum
        li      s3, 0                   # the greatest
sample:
        call    clock_us
        li      t0, 1000
        mul     t0, t0, s0
        add     s4, a0, t0              # when it should wake
        mv      a0, s0                  # each sleep differs, so each ends at another point in a read
        call    sleep_ms
        call    clock_us
        sub     a0, a0, s4
        add     s2, s2, a0
        bgeu    a0, s1, 1f
        mv      s1, a0
1:      bleu    a0, s3, 2f
        mv      s3, a0
2:      addi    s0, s0, -1
        bnez    s0, sample

        la      a0, report
        li      a1, SAMPLES
        mv      a2, s1
        div     a3, s2, a1
        mv      a4, s3
        call    printf
        li      a0, 0
        call    exit

not_root:
        li      a0, 2
        la      a1, refusal
        call    dprintf
        li      a0, 1
        call    exit

reader:
        mv      s0, a0
1:      mv      a0, s0
        call    read_zeros
        j       1b

# Makes one long system call, on the descriptor in a0.
read_zeros:
        la      a1, buffer
        li      a2, READ_SIZE
        tail    read

        .section .rodata
device:     .string "/dev/zero"
report:     .string "latency of %d wake-ups: least %d us, mean %d us, worst %d us\n"
refusal:    .ascii  "latency: real-time priorities need root.\n"
            .string "Try 'sudo latency' in the shell, or 'orrery run --root latency'.\n"

        .bss
buffer:     .zero   READ_SIZE
