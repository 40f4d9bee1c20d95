# A visitor that is stopped, killed, faults or exits affects only its own process, and frees the port.
# Orrery only: Linux has no ports.
        .include "testing.inc"

main:   invoke  port_create, jump
        mv      s1, a0
        child
        invoke  port_call, s1, sleeper
        end_child
        await_state s0, S
        child   s2
        invoke  port_call, s1, leaver
        end_child
        await_state s2, S
        sys     kill, s0, SIGSTOP
        await_state s0, T
        sys     kill, s0, SIGCONT
        sys     kill, s0, SIGTERM
        reap                                                    #> killed SIGTERM
        reap    s2                                              #> exited 9
        child
        catch   SIGSEGV
        invoke  port_call, s1, 0
        end_child
        reap                                                    #> killed SIGSEGV
        invoke  port_call, s1, answer
        result                                                  #> 42
        quit
jump:   jr      a0
sleeper:
        hang
leaver: quit    9
answer: li      a0, 42
        ret
