# Waiting for children. rv32 Linux has only waitid, so C's wait and waitpid are built on it.

        .globl  wait, waitpid

        .equ    INFO_SIZE, 128          # a siginfo
        .equ    INFO_CODE, 8
        .equ    INFO_PID, 12
        .equ    INFO_STATUS, 20

        .text

# wait(a0 address for the status, or 0) -> as waitpid
# Sleeps until any child has ended.
wait:
        mv      a1, a0
        li      a0, -1
        li      a2, 0
        # Falls through.

# waitpid(a0 pid, a1 address for the status or 0, a2 options)
#   -> a0 the child's pid, 0 if WNOHANG found nothing, or a negated errno
#      a1 what a shell calls $?: the exit code, or 128 + the signal
# pid is a child, -1 for any, 0 for any in this process group, or a group's number negated.
# The options are WNOHANG, WSTOPPED and WCONTINUED. The stored status is C's:
#   exited: code << 8    killed: signal    stopped: signal << 8 | 0x7f    continued: 0xffff
waitpid:
        addi    sp, sp, -INFO_SIZE
        mv      t2, a1
        ori     a3, a2, WEXITED
        mv      a1, a0
        li      a0, P_PID
        bgtz    a1, 1f
        neg     a1, a1
        li      a0, P_PGID
        li      t0, 1
        bne     a1, t0, 1f
        li      a0, P_ALL
1:      mv      a2, sp
        li      a4, 0
        sw      zero, INFO_PID(sp)
        li      a7, SYS_waitid
        ecall
        li      a1, 0
        bltz    a0, done
        lw      a0, INFO_PID(sp)
        beqz    a0, done

        lw      t0, INFO_CODE(sp)
        lw      a1, INFO_STATUS(sp)
        slli    t3, a1, 8               # t3 becomes C's status
        li      t1, CLD_EXITED
        beq     t0, t1, store
        ori     t3, t3, 0x7f
        li      t1, CLD_STOPPED
        beq     t0, t1, by_signal
        li      t3, 0xffff
        li      t1, CLD_CONTINUED
        beq     t0, t1, by_signal
        mv      t3, a1
        li      t1, CLD_DUMPED
        bne     t0, t1, by_signal
        ori     t3, t3, 0x80            # a core file was written
by_signal:
        addi    a1, a1, 128
store:
        beqz    t2, done
        sw      t3, 0(t2)
done:
        addi    sp, sp, INFO_SIZE
        ret
