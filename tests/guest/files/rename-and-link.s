# A rename replaces its target, and links are followed up to a limit.
        .include "testing.inc"

        string  one, "one"
        string  two, "two"
        string  link, "link"
main:   enter_directory
        open_file s1, "one", O_CREAT|O_WRONLY
        put     s1, "first"
        open_file s1, "two", O_CREAT|O_WRONLY
        try     symlinkat, two, AT_FDCWD, link                  #> 0
        try     symlinkat, two, AT_FDCWD, link                  #> EEXIST
        try     renameat2, AT_FDCWD, one, AT_FDCWD, two         #> 0
        try     renameat2, AT_FDCWD, one, AT_FDCWD, two         #> ENOENT
        open_file s1, "link"
        get     s1                                              #> [first]
        try_path openat, "link", O_NOFOLLOW                     #> ELOOP
        try_path readlinkat, "link", buffer, 2                  #> 2
        try_path readlinkat, "two", buffer, 9                   #> EINVAL
        try     symlinkat, one, AT_FDCWD, one                   #> 0
        try_path openat, "one", O_RDONLY                        #> ELOOP
        try_path unlinkat, "one", 0                             #> 0
        try_path unlinkat, "link", 0                            #> 0
        try_path unlinkat, "two", 0                             #> 0
        leave_directory                                         #> 0
        quit
