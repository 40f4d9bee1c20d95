# Run a command as a shell does: fork, exec, wait
#
# exec keeps the process (its pid, parent and open files) and replaces the program in it.
#
# Try: forkexec                     runs /bin/hello
#      forkexec /bin/echo one two
#      forkexec /bin/segfault       139 is 128 + SIGSEGV

        .globl  main
        .text
main:
        addi    s0, a1, 4               # our arguments, less our own name, are the command's
        li      t0, 1
        bgt     a0, t0, start
        la      s0, default_command
start:
        call    fork
        beqz    a0, child

        li      a0, 0
        call    wait
        mv      a2, a1
        lw      a1, 0(s0)
        la      a0, report
        call    printf
        li      a0, 0
        call    exit

child:
        lw      a0, 0(s0)
        mv      a1, s0
        call    exec
        li      a0, 127                 # exec returns only if it failed
        call    exit

        .section .rodata
default_command:
        .word   hello, 0
hello:  .string "/bin/hello"
report: .string "%s ended with status %d\n"
