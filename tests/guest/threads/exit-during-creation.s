# exit_group leaves no thread behind, even while others are busy making more.
        .include "testing.inc"

main:   li      s1, 10
        li      s3, 0
1:      child
        thread  s2, breeder
        thread  s2, breeder
        nap     s1
        end_child 3
        invoke  waitpid, s0
        add     s3, s3, a1
        addi    s1, s1, -1
        bnez    s1, 1b
        show    s3                                              #> 30
        quit
breeder:
        thread  s2, brief
        invoke  thread_join, s2
        j       breeder
brief:  ret
