# Only the owner's own user may call a port: not even root lends its rights to another's code.
# Orrery only: Linux has no ports.
# Run as root.
        .include "testing.inc"

main:   invoke  port_create, inside
        mv      s1, a0
        sys     setresuid, -1, 1000, -1
        try     port_call, s1                                   #> EPERM
        invoke  port_create, inside
        mv      s2, a0
        sys     setresuid, -1, 0, -1
        try     port_call, s2                                   #> EPERM
        try     port_call, s1                                   #> 5
        quit
inside: li      a0, 5
        ret
