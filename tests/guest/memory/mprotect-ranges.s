# An empty range is always fine. A range with a hole in it is not.
# Orrery only: qemu refuses an empty range.
        .include "testing.inc"

main:   try     mprotect, buffer, 0, PROT_NONE                  #> 0
        poke    buffer, 1
        map     s1, 3*PAGE
        li      t0, PAGE
        add     s2, s1, t0
        sys     munmap, s2, PAGE
        try     mprotect, s1, 3*PAGE, PROT_READ                 #> ENOMEM
        try     mprotect, s1, -PAGE, PROT_READ                  #> ENOMEM
        quit
