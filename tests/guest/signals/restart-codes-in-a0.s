# A value in a0 that looks like one of the kernel's restart codes survives a handler.
# Orrery only: qemu gives -512 and -513 meanings of its own.
        .include "testing.inc"

main:   catch   SIGALRM, count, SA_RESTART
        every   1
        .irp    code, -512, -513, -514, -516
        poke    caught, 0
        li      a0, \code
1:      lw      t0, caught
        addi    t0, t0, -3
        bltz    t0, 1b
        show    a0
        .endr
                                                                #> -512
                                                                #> -513
                                                                #> -514
                                                                #> -516
        quit
