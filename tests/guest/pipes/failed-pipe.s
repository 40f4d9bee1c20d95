# A pipe whose descriptors cannot be stored is closed again.
# Orrery only: qemu leaves them open.
        .include "testing.inc"

main:   try     pipe2, BAD                                      #> EFAULT
        try     dup, 1                                          #> 3
        quit
