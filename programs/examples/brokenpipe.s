# Write to a pipe that nobody reads: SIGPIPE
#
# The output has nowhere to go, and this I/O failure ends the writer. It is how the left side of a
# pipeline stops once `head` has had enough.
#
# Try: strace brokenpipe

        .globl  main
        .text
main:
        la      s0, ends
        mv      a0, s0
        call    pipe
        lw      a0, 0(s0)               # the reading end
        call    close

        lw      a0, 4(s0)               # the writing end
        la      a1, message
        li      a2, 7
        call    write                   # never returns
        call    exit

        .section .rodata
message:    .ascii  "anyone?"

        .bss
        .balign 4
ends:   .zero   8
