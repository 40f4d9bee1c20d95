# Making, replacing and ending processes.

        .globl  fork, exec, execve, exit, getpid, getppid
        .text

# fork() -> a0 the child's pid in the parent, 0 in the child, or a negated errno
# rv32 Linux has no fork call: a fork is a clone that shares nothing.
fork:
        li      a0, SIGCHLD             # what the parent is sent when the child ends
        li      a1, 0                   # no new stack: the child goes on with a copy of this one
        li      a7, SYS_clone
        ecall
        bnez    a0, 1f
        li      tp, 0                   # forget the parent's thread id (see mutex.s)
1:      ret

# exec(a0 path, a1 argv) -> a0 a negated errno; on success it does not return
# argv is an array of strings that ends in 0, or is 0 for no arguments. The environment is empty.
exec:
        addi    sp, sp, -16
        sw      a0, 0(sp)
        sw      zero, 4(sp)
        bnez    a1, 1f
        mv      a1, sp                  # { path, 0 }
1:      addi    a2, sp, 4               # { 0 }
        li      a7, SYS_execve
        ecall
        addi    sp, sp, 16
        ret

# execve(a0 path, a1 argv, a2 envp) -> a0 a negated errno; on success it does not return
execve:
        li      a7, SYS_execve
        ecall
        ret

# exit(a0 status): ends every thread of the process. The parent sees the low 8 bits.
exit:
        li      a7, SYS_exit_group
        ecall

# getpid() -> a0 the process id, which all its threads share
getpid:
        li      a7, SYS_getpid
        ecall
        ret

# getppid() -> a0 the parent's process id
getppid:
        li      a7, SYS_getppid
        ecall
        ret
