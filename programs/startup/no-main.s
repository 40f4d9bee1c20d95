# For a program with neither _start nor main, which starts at its first instruction.
# This is placed straight after its code, so that running off the end exits with 0.

        .text
end_of_program:
        li    a0, 0
        li    a7, SYS_exit_group
        ecall
