# MAP_FIXED_NOREPLACE refuses an address in use, and no flag maps the kernel's half.
# Orrery only: qemu has neither the flag nor a kernel half.
        .include "testing.inc"

main:   try     mmap, buffer, PAGE, READ_WRITE, ANONYMOUS|MAP_FIXED_NOREPLACE, -1  #> EEXIST
        try     mmap, HIGH, PAGE, READ_WRITE, ANONYMOUS|MAP_FIXED, -1  #> ENOMEM
        try     munmap, HIGH, PAGE                              #> EINVAL
        map     s1
        sys     munmap, s1, PAGE
        sys     mmap, s1, PAGE, READ_WRITE, ANONYMOUS|MAP_FIXED_NOREPLACE, -1
        check   eq, a0, s1                                      #> yes
        quit
