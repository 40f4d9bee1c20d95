# A process that touches more than the machine has is killed, and its memory is usable again.
# Orrery only: it needs a machine of 64 MiB.
        .include "testing.inc"

        .equ    CHUNK, 16 * 1024 * 1024
main:   child
1:      call    consume
        j       1b
        end_child
        reap                                                    #> killed SIGKILL
        call    consume
        call    consume
        quit
consume:
        map     s1, CHUNK
        add     t0, s1, a1
        li      t1, PAGE
2:      sw      t1, 0(s1)
        add     s1, s1, t1
        bne     s1, t0, 2b
        ret
