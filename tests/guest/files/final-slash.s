# A final slash asks for a directory. Opening follows a link to find one, but removing and renaming do not.
        .include "testing.inc"

        string  inner, "inner"
        string  file, "file"
        string  link, "link"
        string  link_slash, "link/"
        string  new, "new"
        string  new_slash, "new/"
main:   enter_directory
        try_path mkdirat, "inner/", 0755                        #> 0
        open_file s1, "file", O_CREAT
        sys     symlinkat, inner, AT_FDCWD, link
        open_file s1, "link/", O_NOFOLLOW
        check   gt, s1, 0                                       #> yes
        try_path openat, "file/", O_RDONLY                      #> ENOTDIR
        try_path mkdirat, "link/", 0755                         #> EEXIST
        try_path mkdirat, "file/", 0755                         #> EEXIST
        try_path unlinkat, "link/", AT_REMOVEDIR                #> ENOTDIR
        try_path unlinkat, "link/", 0                           #> ENOTDIR
        try_path unlinkat, "file/", 0                           #> ENOTDIR
        try     renameat2, AT_FDCWD, link_slash, AT_FDCWD, new  #> ENOTDIR
        try     renameat2, AT_FDCWD, file, AT_FDCWD, new_slash  #> ENOTDIR
        try     linkat, AT_FDCWD, file, AT_FDCWD, new_slash     #> ENOENT
        try     symlinkat, file, AT_FDCWD, new_slash            #> ENOENT
        try_path unlinkat, "inner/", AT_REMOVEDIR               #> 0
        try_path unlinkat, "link", 0                            #> 0
        try_path unlinkat, "file", 0                            #> 0
        leave_directory                                         #> 0
        quit
