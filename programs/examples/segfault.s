# Follow a null pointer: a bounds violation, SIGSEGV
#
# The MMU finds no page at address 0 and raises a page fault. The kernel finds no mapping there
# either, so the address lies outside the process.
#
# Try: segfault; echo $?
#      cat /proc/exits

        .globl  main
        .text
main:
        li      t0, 0
        lw      a0, 0(t0)               # faults
        ret
