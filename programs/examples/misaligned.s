# Use an atomic on a misaligned word: SIGBUS
#
# Ordinary loads and stores work at any address. An atomic instruction needs a multiple of 4, so
# this is a misuse of data.
#
# Try: misaligned; echo $?

        .globl  main
        .text
main:
        la      t0, words + 1
        lw      t1, 0(t0)               # allowed
        amoadd.w a0, t1, (t0)           # traps
        ret

        .data
        .balign 4
words:  .word   1, 2
