# Write over its own code: a protection error, SIGSEGV
#
# This address is mapped, unlike segfault's, but its page may only be read and executed.
#
# Try: writecode; echo $?
#      cat /proc/self/maps      the permissions of each mapping

        .globl  main
        .text
main:
        la      t0, main
        lw      t1, 0(t0)               # allowed
        sw      t1, 0(t0)               # faults
        ret
