# Start-up code for a program that has main but no _start. It is placed straight after
# the program's own code, so a main that runs off its end arrives at the first line here.

        .text
end_of_program:
        li    a0, 0
        j     .Lexit

        .globl _start
_start: lw    a0, 0(sp)         # argc
        addi  a1, sp, 4         # argv
        slli  a2, a0, 2         # envp follows argv and its null
        add   a2, a2, a1
        addi  a2, a2, 4
        call  main
.Lexit: li    a7, SYS_exit_group
        ecall                   # main's result, in a0, is the exit status
