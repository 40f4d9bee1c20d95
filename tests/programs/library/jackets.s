# Jacketed threads fill and drain a pipe on one carrier, and a thread that only yields starves no sleeper.
        .include "testing.inc"

        .equ    TOTAL, 200000

main:   make_pipe
        sw      s1, source, t0
        sw      s2, sink, t0
        invoke  uthread_create, writer
        invoke  uthread_create, reader
        invoke  uthread_run, 1
        peek    received                                        #> 200000
        invoke  uthread_create, sleeper
        invoke  uthread_create, yielder
        invoke  uthread_run, 1
        j       after
sleeper:
        invoke  uthread_read, -1, block, 1
        result                                                  #> EBADF
        invoke  uthread_read, 99, block, 1
        result                                                  #> EBADF
        call    clock_us
        mv      s0, a0
        invoke  uthread_sleep_ms, 20
        call    clock_us
        sub     s0, a0, s0
        check   geu, s0, 20000                                  #> yes
        poke    awake, 1
        call    uthread_exit
after:  result                                                  #> 0
        quit
yielder:
        call    uthread_yield
        lw      t0, awake
        beqz    t0, yielder
        call    uthread_exit
writer: li      s0, TOTAL
        lw      s1, sink
1:      invoke  uthread_write, s1, block, s0
        sub     s0, s0, a0
        bnez    s0, 1b
        sys     close, s1
        call    uthread_exit
reader: li      s0, 0
        lw      s1, source
1:      invoke  uthread_read, s1, block, 3000
        add     s0, s0, a0
        bnez    a0, 1b
        sw      s0, received, t0
        call    uthread_exit
        words   source, 0
        words   sink, 0
        words   received, 0
        words   awake, 0
        .bss
block:  .zero   4096
