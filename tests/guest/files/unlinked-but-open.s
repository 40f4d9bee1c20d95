# A file lives until its last descriptor closes, and its name is free at once.
        .include "testing.inc"

main:   enter_directory
        open_file s1, "file", O_CREAT|O_WRONLY
        open_file s2, "file"
        try_path unlinkat, "file", 0                            #> 0
        try_path unlinkat, "file", 0                            #> ENOENT
        open_file s3, "file", O_CREAT|O_EXCL|O_RDWR
        put     s1, "ghost"
        get     s2                                              #> [ghost]
        get     s3                                              #> []
        try_path unlinkat, "file", 0                            #> 0
        leave_directory                                         #> 0
        quit
