# A sleep keeps its deadline while the process is stopped.
# Orrery only: it needs exact timing.
        .include "testing.inc"

main:   child
        call    now_ms
        mv      s3, a0
        nap     100
        call    now_ms
        sub     a0, a0, s3
        li      t0, 10
        divu    a0, a0, t0
        end_child a0
        nap     30
        sys     kill, s0, SIGSTOP
        nap     40
        sys     kill, s0, SIGCONT
        reap                                                    #> exited 10
        quit
