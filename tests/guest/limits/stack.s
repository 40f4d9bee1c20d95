# The stack grows as far as RLIMIT_STACK and no further.
# Orrery only: qemu ignores this limit.
# Exit status: 139
        .include "testing.inc"

main:   limit   RLIMIT_STACK, 256*1024, 256*1024
        li      s1, 200 * 1024
        sub     sp, sp, s1
        sw      zero, 0(sp)
        say     "within"                                        #> within
        sub     sp, sp, s1
        sw      zero, 0(sp)
        quit
