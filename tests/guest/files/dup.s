# New descriptors take the lowest free number. Close-on-exec belongs to the descriptor.
        .include "testing.inc"

main:   try     dup, 1                                          #> 3
        try     fcntl, 1, F_DUPFD, 10                           #> 10
        try     fcntl, 1, F_DUPFD_CLOEXEC, 10                   #> 11
        try     fcntl, 11, F_GETFD                              #> 1
        try     dup, 11                                         #> 4
        try     fcntl, 4, F_GETFD                               #> 0
        try     dup3, 1, 11                                     #> 11
        try     fcntl, 11, F_GETFD                              #> 0
        try     close, 3                                        #> 0
        try     close, 3                                        #> EBADF
        try     dup, 1                                          #> 3
        try     dup3, 3, 3                                      #> EINVAL
        try     dup3, 1, 5, 1                                   #> EINVAL
        try     dup3, CLOSED, 3                                 #> EBADF
        try     fcntl, 3, F_GETFD                               #> 0
        try     dup3, 1, -1                                     #> EBADF
        try     dup3, 1, 0x7fffffff                             #> EBADF
        try     fcntl, 1, F_DUPFD, -1                           #> EINVAL
        try     fcntl, 1, 9999                                  #> EINVAL
        try     close, -1                                       #> EBADF
        quit
