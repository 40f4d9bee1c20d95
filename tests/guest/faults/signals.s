# Each kind of fault ends a process with its own signal.
        .include "testing.inc"

main:   child
        lw      a0, BAD(zero)
        end_child
        reap                                                    #> killed SIGSEGV
        child
        poke    HIGH, 0
        end_child
        reap                                                    #> killed SIGSEGV
        child
        poke    main, 0
        end_child
        reap                                                    #> killed SIGSEGV
        child
        jr      zero
        end_child
        reap                                                    #> killed SIGSEGV
        child
        .word   0
        end_child
        reap                                                    #> killed SIGILL
        child
        ebreak
        end_child
        reap                                                    #> killed SIGTRAP
        child
        la      t0, flag + 2
        amoswap.w zero, zero, (t0)
        end_child
        reap                                                    #> killed SIGBUS
        quit
