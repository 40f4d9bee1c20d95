# /proc/PID/maps follows mmap and mprotect, splitting and merging as Linux does.
        .include "testing.inc"

main:   sys     mmap, 0x20000000, 3*PAGE, READ_WRITE, ANONYMOUS|MAP_FIXED, -1
        sys     mprotect, 0x20001000, PAGE, PROT_READ
        slurp   "/proc/self/maps"
        show_line "20001000-"                                   #> 20001000-20002000 r--p 00000000 00:00 0
        sys     mprotect, 0x20001000, PAGE, READ_WRITE
        slurp   "/proc/self/maps"
        show_line "20000000-"                                   #> 20000000-20003000 rw-p 00000000 00:00 0
        quit
