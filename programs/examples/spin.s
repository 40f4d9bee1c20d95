# Use all the CPU it can get, until it is killed
#
# This program never makes a system call. Only the clock interrupt lets the kernel take the CPU
# back from it, and only a signal ends it.
#
# Try: spin &
#      nice -n 10 spin &    the two share the CPU about 9 to 1
#      kill -STOP %1        state T
#      kill -9 %1 %2        ended by the operator

        .globl  main
        .text
main:
        li      t0, 0
count:
        addi    t0, t0, 1
        j       count
