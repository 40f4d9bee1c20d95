# Making, listing, entering and removing directories.
        .include "testing.inc"

        string  inner, "inner"
        string  file, "file"
main:   enter_directory
        try_path mkdirat, "inner", 0755                         #> 0
        try_path mkdirat, "inner", 0755                         #> EEXIST
        try_path mkdirat, "a/b", 0755                           #> ENOENT
        open_file s1, "inner/../inner/.//file", O_CREAT
        open_file s2, "inner", O_DIRECTORY
        get     s2                                              #> EISDIR
        try     getdents, s2, buffer, 8                         #> EINVAL
        try     getdents, s2, buffer, 1000                      #> 72
        try     getdents, s2, buffer, 1000                      #> 0
        try     getdents, s1, buffer, 1000                      #> ENOTDIR
        try     fchdir, s1                                      #> ENOTDIR
        try     getcwd, buffer, 3                               #> ERANGE
        try     getcwd, BAD, 100                                #> EFAULT
        try_path unlinkat, "inner", 0                           #> EISDIR
        try_path unlinkat, "inner", AT_REMOVEDIR                #> ENOTEMPTY
        try     unlinkat, s2, file, AT_REMOVEDIR                #> ENOTDIR
        try     unlinkat, s2, file, 0                           #> 0
        try     chdir, inner                                    #> 0
        try_path unlinkat, "../inner", AT_REMOVEDIR             #> 0
        try_path openat, "file", O_CREAT                        #> ENOENT
        leave_directory                                         #> 0
        quit
