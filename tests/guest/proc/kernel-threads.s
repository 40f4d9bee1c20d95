# A kernel thread has no memory and no command line, and its flags say what it is.
# Orrery only: a container hides the host's kernel threads.
        .include "testing.inc"

        .equ    PF_KTHREAD, 0x200000
main:   slurp   "/proc/2/maps"
        result                                                  #> 0
        slurp   "/proc/2/cmdline"
        result                                                  #> 0
        slurp   "/proc/2/stat"
        field   s1, 4
        field   s2, 23
        say     "%d %d", s1, s2                                 #> 0 0
        field   s1, 9
        li      t0, PF_KTHREAD
        and     s1, s1, t0
        check   ne, s1, 0                                       #> yes
        quit
