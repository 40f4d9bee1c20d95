# A bad buffer gives EFAULT, and loses nothing that was in the pipe.
        .include "testing.inc"

main:   make_pipe
        try     write, s2, BAD, 4                               #> EFAULT
        try     write, s2, HIGH, 4                              #> EFAULT
        try     write, s2, buffer, -1                           #> EFAULT
        put     s2, "safe"
        try     read, s1, BAD, 4                                #> EFAULT
        try     read, s1, main, 4                               #> EFAULT
        get     s1                                              #> [safe]
        quit
