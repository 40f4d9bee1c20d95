# The stack starts with argc, argv, envp and the auxiliary vector.
        .include "testing.inc"

        .equ    AT_PHENT, 4
        .equ    AT_PAGESZ, 6
        .equ    AT_ENTRY, 9
        .equ    AT_UID, 11
        .equ    AT_RANDOM, 25
        .globl  _start
_start:
main:   andi    s1, sp, 15
        show    s1                                              #> 0
        peek    sp                                              #> 1
        lw      s1, 8(sp)
        show    s1                                              #> 0
        addi    s0, sp, 12
1:      lw      t0, 0(s0)                                       # skip the environment
        addi    s0, s0, 4
        bnez    t0, 1b
        invoke  lookup, AT_PAGESZ
        result                                                  #> 4096
        invoke  lookup, AT_PHENT
        result                                                  #> 32
        invoke  lookup, AT_ENTRY
        check   eq, a0, _start                                  #> yes
        keep    s1, getuid
        invoke  lookup, AT_UID
        check   eq, a0, s1                                      #> yes
        invoke  lookup, AT_RANDOM
        check   gtu, a0, s0                                     #> yes
        lw      t0, 12(a0)
        quit

lookup: mv      t0, s0
1:      lw      t1, 0(t0)
        addi    t0, t0, 8
        beqz    t1, 2f
        bne     t1, a0, 1b
        lw      a0, -4(t0)
        ret
2:      li      a0, -ENOENT
        ret
