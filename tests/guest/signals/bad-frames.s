# No room for a frame, a return without one and a wild handler all end in SIGSEGV.
        .include "testing.inc"

main:   catch   SIGUSR1, count
        child
        keep    s1, getpid
        li      sp, BAD
        sys     kill, s1, SIGUSR1
        end_child
        reap                                                    #> killed SIGSEGV
        child
        li      sp, BAD
        sys     rt_sigreturn
        end_child
        reap                                                    #> killed SIGSEGV
        child
        catch   SIGUSR1, BAD
        signal_self SIGUSR1
        end_child
        reap                                                    #> killed SIGSEGV
        quit
