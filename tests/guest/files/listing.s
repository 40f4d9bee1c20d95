# A listing stops where its buffer does, and gives `..` the number of the parent.
# Orrery only: qemu refuses the whole buffer, and the host chooses the order.
        .include "testing.inc"

        .equ    RECORD, 24              # the size of an entry with a short name
        .equ    STX_INO, 32
main:   enter_directory
        open_file s1, ".", O_DIRECTORY
        map     s2, 2*PAGE
        li      t0, PAGE
        add     s2, s2, t0
        sys     munmap, s2, PAGE
        try     getdents, s1, s2, 100                           #> EFAULT
        addi    s2, s2, -RECORD
        try     getdents, s1, s2, 100                           #> 24
        try     getdents, s1, s2, 100                           #> 24
        try_path statx, "..", 0, 0, buffer                      #> 0
        lw      s3, buffer + STX_INO
        check_word s2, s3                                       #> yes
        leave_directory                                         #> 0
        quit
