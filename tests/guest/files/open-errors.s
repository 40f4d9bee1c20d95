# Each way in which a path can be wrong has its own error.
        .include "testing.inc"

        string  relative, "file"
main:   enter_directory
        try_path openat, "file", O_RDONLY                       #> ENOENT
        try_path openat, "", O_RDONLY                           #> ENOENT
        try_path openat, "none/file", O_CREAT                   #> ENOENT
        try_path openat, "file", O_CREAT|O_EXCL, 0644           #> 3
        try_path openat, "file", O_CREAT|O_EXCL, 0644           #> EEXIST
        try_path openat, "file/x", O_RDONLY                     #> ENOTDIR
        try_path openat, "file/", O_RDONLY                      #> ENOTDIR
        try_path openat, "file", O_DIRECTORY                    #> ENOTDIR
        try_path openat, ".", O_WRONLY                          #> EISDIR
        try     openat, AT_FDCWD, BAD                           #> EFAULT
        try     openat, CLOSED, relative                        #> EBADF
        try     openat, 3, relative                             #> ENOTDIR
        try     write, 3, buffer, 1                             #> EBADF
        la      t0, buffer
        addi    t1, t0, 256
        li      t2, 'x'
1:      sb      t2, 0(t0)
        addi    t0, t0, 1
        bne     t0, t1, 1b
        try     openat, AT_FDCWD, buffer, O_CREAT               #> ENAMETOOLONG
        la      t0, buffer
        addi    t1, t0, 256
        li      t2, 0xa9c3                                      # é: 128 letters, but 256 bytes
2:      sh      t2, 0(t0)
        addi    t0, t0, 2
        bne     t0, t1, 2b
        try     openat, AT_FDCWD, buffer, O_CREAT               #> ENAMETOOLONG
        try_path unlinkat, "file", 0                            #> 0
        leave_directory                                         #> 0
        quit
