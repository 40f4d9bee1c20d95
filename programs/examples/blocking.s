# One blocking call stops every user-level thread
#
# One thread reads a pipe, to which a child process will write in half a second. The other wants to
# tick three times meanwhile. But the kernel knows of one task only, and read puts that task to
# sleep. So the ticker, though ready as far as the library knows, cannot run until the read is over.
#
# Try: blocking
#      jacketed         the repair

        .equ    TICKS, 3
        .equ    TICK_MS, 100
        .equ    DATA_AFTER_MS, 500

        .globl  main
        .text
main:
        la      a0, ends
        call    pipe
        call    fork
        beqz    a0, slow_writer

        la      a0, reader
        call    uthread_create
        la      a0, ticker
        call    uthread_create
        li      a0, 1
        call    uthread_run
        li      a0, 0
        call    wait
        li      a0, 0
        call    exit

reader:
        la      a0, asking
        call    print_string
        lw      a0, ends
        la      a1, byte
        li      a2, 1
        .ifdef  JACKETED
        call    uthread_read            # parks this thread alone
        .else
        call    read                    # blocks the whole process
        .endif
        la      a0, answered
        call    print_string
        call    uthread_exit

ticker:
        li      s0, 0
1:      addi    s0, s0, 1
        la      a0, tick
        mv      a1, s0
        call    printf
        li      a0, TICK_MS
        call    uthread_sleep_ms
        li      t0, TICKS
        bne     s0, t0, 1b
        call    uthread_exit

slow_writer:
        li      a0, DATA_AFTER_MS
        call    sleep_ms
        lw      a0, ends + 4
        la      a1, byte
        li      a2, 1
        call    write
        li      a0, 0
        call    exit

        .section .rodata
asking:     .string "reader: waiting for data\n"
answered:   .string "reader: got it\n"
tick:       .string "ticker: %d\n"

        .bss
        .balign 4
ends:   .zero   8
byte:   .zero   1
