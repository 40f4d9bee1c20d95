# Wait too long for data that never comes: SIGALRM
#
# The pipe's only writer is this process, so the read would sleep for ever. The alarm bounds the
# wait: SIGALRM, unless it is caught, ends the process.
#
# Try: time impatient

        .globl  main
        .text
main:
        la      a0, ends
        call    pipe
        la      a0, notice
        call    print_string
        li      a0, 2
        call    alarm

        lw      a0, ends
        la      a1, byte
        li      a2, 1
        call    read                    # never returns
        call    exit

        .section .rodata
notice: .string "waiting at most 2 seconds\n"

        .bss
        .balign 4
ends:   .zero   8
byte:   .zero   1
