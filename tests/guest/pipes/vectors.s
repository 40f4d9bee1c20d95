# readv and writev fill and drain their buffers in order, and pass over empty ones.
        .include "testing.inc"

        string  first, "ab"
        string  second, "cde"
        words   gather, first, 2, 0, 0, second, 3
        words   scatter, buffer, 1, buffer+8, 0, buffer+16, 50
        words   wild, BAD, 4
main:   make_pipe
        try     writev, s2, gather, 3                           #> 5
        try     readv, s1, scatter, 3                           #> 5
        say     "%s %s", buffer, buffer+16                      #> a bcde
        try     writev, s2, gather, 0                           #> 0
        try     writev, s2, gather, -1                          #> EINVAL
        try     writev, s2, gather, 1025                        #> EINVAL
        try     writev, s2, BAD, 1                              #> EFAULT
        try     writev, s2, wild, 1                             #> EFAULT
        try     writev, CLOSED, gather, 3                       #> EBADF
        quit
