# One thread's fault ends the whole process.
        .include "testing.inc"

main:   child
        thread  s1, faulty
        hang
        end_child
        reap                                                    #> killed SIGSEGV
        quit
faulty: lw      a0, BAD(zero)
