# read_line and read_int take no more than they need, and tell an empty line from the end.
        .include "testing.inc"

        .macro  line size
        invoke  read_line, buffer, \size
        say     "%d [%s]", a0, buffer
        .endm
        .macro  number
        call    read_int
        mv      s1, a1
        say     "%d %d", a0, s1
        .endm
main:   make_pipe
        put     s2, "one\n\ntoo long\n 3 -4\n\nword 5\nlast"
        sys     close, s2
        invoke  dup2, s1, 0
        line    100                                             #> 3 [one]
        line    100                                             #> 0 []
        line    4                                               #> 3 [too]
        line    100                                             #> 5 [ long]
        number                                                  #> 3 1
        number                                                  #> -4 1
        number                                                  #> 0 0
        number                                                  #> 5 1
        line    100                                             #> 4 [last]
        line    100                                             #> -1 []
        number                                                  #> 0 -1
        quit
