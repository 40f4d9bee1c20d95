# RLIMIT_NOFILE bounds descriptor numbers. A pipe that half fits leaves nothing behind.
        .include "testing.inc"

main:   limit   RLIMIT_NOFILE, 5, 5
        try     dup, 1                                          #> 3
        try     pipe2, buffer                                   #> EMFILE
        try     dup, 1                                          #> 4
        try     dup, 1                                          #> EMFILE
        try_path openat, "/dev/null", O_RDONLY                  #> EMFILE
        try     dup3, 1, 5                                      #> EBADF
        try     fcntl, 1, F_DUPFD, 5                            #> EINVAL
        try     fcntl, 1, F_DUPFD, 4                            #> EMFILE
        try     dup3, 1, 4                                      #> 4
        quit
