# Ids are unsigned, so one with its top bit set is a user like any other.
# Orrery only: it needs root.
# Run as root.
        .include "testing.inc"

        .equ    LARGE, 0x90000000
main:   try     setuid, LARGE                                   #> 0
        try     setuid, LARGE                                   #> 0
        try     setreuid, LARGE, LARGE                          #> 0
        try     setuid, 0                                       #> EPERM
        quit
