# Not even root can end or stop init or a kernel thread. kill(-1) spares them and the sender.
# Orrery only: it would signal the host's processes.
# Run as root.
        .include "testing.inc"

main:   try     prctl, PR_SET_TRAP_DIVIDE, 0                    #> 0
        bnez    a0, leave                                       # any other kernel refuses: go no further
        child
        hang
        end_child
        try     kill, 1, SIGKILL                                #> 0
        try     kill, 1, SIGSTOP                                #> 0
        try     kill, 2, SIGKILL                                #> 0
        try     kill, -1, SIGKILL                               #> 0
        reap                                                    #> killed SIGKILL
        nap     10
        await_state 1, S
        await_state 2, S
leave:  quit
