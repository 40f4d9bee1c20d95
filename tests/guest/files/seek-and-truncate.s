# Holes read as zeros, truncation forgets for good, and O_APPEND always writes at the end.
        .include "testing.inc"

main:   enter_directory
        open_file s1, "file", O_CREAT|O_RDWR
        put     s1, "abcdefgh"
        try     llseek, s1, -1, -9, scratch, SEEK_END           #> EINVAL
        try     llseek, s1, 0, 0, scratch, 9                    #> EINVAL
        try     llseek, s1, 0, 0, BAD, SEEK_CUR                 #> EFAULT
        try     ftruncate, s1, 1, 0                             #> 0
        try     ftruncate, s1, -1, -1                           #> EINVAL
        put     s1, "z"
        try     pread, s1, buffer, 100, 0, 0                    #> 9
        peek    buffer, 3                                       #> 97 0 122
        try     pread, s1, buffer, 100, 50, 0                   #> 0
        try     pread, s1, buffer, 100, -1, -1                  #> EINVAL
        sys     llseek, s1, 1, 5, scratch, SEEK_CUR
        peek    scratch, 2                                      #> 14 1
        open_file s2, "file", O_WRONLY|O_TRUNC|O_APPEND
        put     s2, "one"
        sys     llseek, s2, 0, 0, scratch, SEEK_SET
        put     s2, "two"
        sys     llseek, s1, 0, 0, scratch, SEEK_SET
        get     s1                                              #> [onetwo]
        try_path unlinkat, "file", 0                            #> 0
        leave_directory                                         #> 0
        quit
