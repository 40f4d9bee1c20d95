# A child gets a copy of the data, the heap, the stack and the registers; no later write crosses.
        .include "testing.inc"

main:   poke    flag, 1
        map     s1
        poke    s1, 2
        addi    sp, sp, -16
        poke    sp, 3
        li      s5, 4
        make_pipe s2, s3
        child
        sys     read, s2, buffer, 1
        peek    flag                                            #> 1
        peek    s1                                              #> 2
        peek    sp                                              #> 3
        show    s5                                              #> 4
        poke    s1, 22
        poke    sp, 33
        end_child
        poke    flag, 11
        put     s3, "x"
        reap                                                    #> exited 0
        peek    s1                                              #> 2
        peek    sp                                              #> 3
        quit
