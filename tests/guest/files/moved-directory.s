# Whoever is inside a directory moves with it, and a directory cannot move into itself.
        .include "testing.inc"

        string  old, "old"
        string  new, "outer/new"
        string  outer, "outer"
        string  inside, "inside"
main:   enter_directory
        open_file s1, ".", O_DIRECTORY
        keep    s2, getcwd, buffer, 100
        sys     mkdirat, s1, old, 0755
        sys     mkdirat, s1, outer, 0755
        sys     chdir, old
        try     renameat2, s1, old, s1, new                     #> 0
        sys     getcwd, buffer, 100
        la      s3, buffer
        add     s3, s3, s2
        say     "%s", s3                                        #> outer/new
        try     renameat2, s1, outer, AT_FDCWD, inside          #> EINVAL
        try_path unlinkat, "../new", AT_REMOVEDIR               #> 0
        try     unlinkat, s1, outer, AT_REMOVEDIR               #> 0
        leave_directory                                         #> 0
        quit
