# Each end works one way. A reader sees the end only when the last writer has gone.
        .include "testing.inc"

main:   try     pipe2, buffer, 1                                #> EINVAL
        make_pipe s1, s2, O_NONBLOCK
        say     "%d %d", s1, s2                                 #> 3 4
        try     write, s1, buffer, 1                            #> EBADF
        get     s2                                              #> EBADF
        try     llseek, s1, 0, 0, buffer, SEEK_SET              #> ESPIPE
        try     pread, s1, buffer, 1                            #> ESPIPE
        get     s1, 0                                           #> []
        put     s2, "abc"
        put     s2, "def"
        sys     ioctl, s1, FIONREAD, flag
        peek    flag                                            #> 6
        get     s1, 4                                           #> [abcd]
        keep    s3, dup, s2
        sys     close, s2
        get     s1                                              #> [ef]
        get     s1                                              #> EAGAIN
        sys     close, s3
        get     s1                                              #> []
        quit
