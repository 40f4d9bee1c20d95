# RLIMIT_AS makes mmap and brk fail, and counts what munmap gives back.
# Orrery only: qemu ignores this limit.
        .include "testing.inc"

        .equ    MIB, 1024 * 1024
main:   limit   RLIMIT_AS, 40*MIB, 40*MIB
        map     s1, 24*MIB
        map     s2, 24*MIB
        result                                                  #> ENOMEM
        keep    s3, brk, 0
        li      t0, 24 * MIB
        add     a0, s3, t0
        sys     brk, a0
        check   eq, a0, s3                                      #> yes
        sys     munmap, s1, 24*MIB
        map     s2, 24*MIB
        poke    s2, 1
        quit
