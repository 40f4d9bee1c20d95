# Kernel instructions and registers are closed to user mode.
        .include "testing.inc"

        .macro  forbidden instruction:vararg
        child
 \instruction
        end_child
        reap
        .endm
main:   forbidden sret                                          #> killed SIGILL
        forbidden sfence.vma                                    #> killed SIGILL
        forbidden csrr a0, sstatus                              #> killed SIGILL
        forbidden csrw satp, zero                               #> killed SIGILL
        forbidden csrw stvec, a0                                #> killed SIGILL
        forbidden csrr a0, 0x300                                #> killed SIGILL
        forbidden csrw cycle, a0                                #> killed SIGILL
        forbidden .word 0x0000700b                              #> killed SIGILL
        forbidden .word 0x0010700b                              #> killed SIGILL
        quit
