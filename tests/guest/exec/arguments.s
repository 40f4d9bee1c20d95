# The new program gets exactly the given arguments and environment, and fresh memory.
# Orrery only: qemu cannot exec a guest program.
        .include "testing.inc"

        string  name, "any name"
        string  empty, ""
        string  last, "two words"
        string  variable, "KEY=value"
        words   argv, name, empty, last, 0
        words   envp, variable, 0
main:   li      t0, 3
        beq     a0, t0, execed
        poke    flag, 1
        try     execve, own_program, argv, envp
        quit    1
execed: lw      s1, 0(a1)
        lw      s2, 4(a1)
        lw      s3, 8(a1)
        lw      s4, 12(a1)
        lw      s5, 16(a1)
        lw      s6, 20(a1)
        say     "[%s] [%s] [%s] %d", s1, s2, s3, s4             #> [any name] [] [two words] 0
        say     "%s %d", s5, s6                                 #> KEY=value 0
        peek    flag                                            #> 0
        quit
