# A pipe holds 64 KiB. A write of up to 4096 bytes goes in whole or not at all.
        .include "testing.inc"

main:   make_pipe s1, s2, O_NONBLOCK
        map     s3, 100000
        try     fcntl, s1, F_GETPIPE_SZ                         #> 65536
        try     write, s2, s3, 100000                           #> 65536
        try     write, s2, s3, 1                                #> EAGAIN
        try     read, s1, s3, 100                               #> 100
        try     write, s2, s3, 4096                             #> EAGAIN
        try     read, s1, s3, 3996                              #> 3996
        try     write, s2, s3, 8192                             #> 4096
        try     fcntl, s1, F_SETPIPE_SZ, 4096                   #> EBUSY
        try     read, s1, s3, 100000                            #> 65536
        try     fcntl, s1, F_SETPIPE_SZ, 5000                   #> 8192
        try     write, s2, s3, 100000                           #> 8192
        quit
