# A failed execve returns, and the caller is unharmed.
        .include "testing.inc"

        string  missing, "/no/such/program"
        string  empty, ""
        string  directory, "/tmp"
        string  through_file, "/dev/null/x"
        string  junk, "junk"
        words   argv, junk, 0
        words   bad_argv, BAD, 0
main:   enter_directory
        try     execve, missing, argv                           #> ENOENT
        try     execve, empty, argv                             #> ENOENT
        try     execve, directory, argv                         #> EACCES
        try     execve, through_file, argv                      #> ENOTDIR
        try     execve, BAD, argv                               #> EFAULT
        open_file s1, "junk", O_CREAT|O_WRONLY, 0644
        sys     close, s1
        try     execve, junk, argv                              #> EACCES
        try_path unlinkat, "junk", 0                            #> 0
        open_file s1, "junk", O_CREAT|O_WRONLY, 0755
        put     s1, "this is no program"
        sys     close, s1
        try     execve, junk, argv                              #> ENOEXEC
        try     execve, junk, BAD                               #> EFAULT
        try     execve, junk, bad_argv                          #> EFAULT
        try     execve, junk, argv, BAD                         #> EFAULT
        try_path unlinkat, "junk", 0                            #> 0
        leave_directory                                         #> 0
        quit
