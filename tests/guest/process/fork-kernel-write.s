# A write made by the kernel on a child's behalf is as private as the child's own.
        .include "testing.inc"

main:   poke    buffer, 5
        make_pipe
        put     s2, "abcd"
        child
        get     s1                                              #> [abcd]
        end_child
        reap                                                    #> exited 0
        peek    buffer                                          #> 5
        quit
