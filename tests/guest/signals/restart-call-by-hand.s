# restart_syscall with nothing to resume gives EINTR.
# Orrery only: qemu keeps that call from its guests.
        .include "testing.inc"

main:   try     restart_syscall                                 #> EINTR
        nap     1
        try     restart_syscall                                 #> EINTR
        quit
