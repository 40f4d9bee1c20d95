# statx gives the type, the permissions less the umask, the owner and the size.
        .include "testing.inc"

        .equ    BASIC, 0x7ff
        string  empty, ""
        .macro  show_mode mask
        lhu     s3, buffer + 28
        li      t0, \mask
        and     s3, s3, t0
        say     "%x", s3
        .endm
main:   enter_directory
        sys     umask, 027
        open_file s1, "file", O_CREAT|O_WRONLY, 0666
        put     s1, "12345"
        try_path statx, "file", 0, BASIC, buffer                #> 0
        show_mode 0xffff                                        #> 81a0
        peek    buffer+40, 2                                    #> 5 0
        sys     geteuid
        check_word buffer+20, a0                                #> yes
        make_pipe
        try     statx, s1, empty, AT_EMPTY_PATH, BASIC, buffer  #> 0
        show_mode S_IFMT                                        #> 1000
        try_path statx, "/dev/null", 0, BASIC, buffer           #> 0
        show_mode S_IFMT                                        #> 2000
        try     statx, s1, empty, 0, BASIC, buffer              #> ENOENT
        try     statx, CLOSED, empty, AT_EMPTY_PATH, BASIC, buffer  #> EBADF
        try_path statx, "file", 0, BASIC, BAD                   #> EFAULT
        try_path faccessat, "file", X_OK                        #> EACCES
        try_path faccessat, "file", R_OK|W_OK                   #> 0
        try_path unlinkat, "file", 0                            #> 0
        leave_directory                                         #> 0
        quit
