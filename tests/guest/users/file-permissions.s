# Permission bits bind an ordinary user.
# Orrery only: the host's user may be root.
        .include "testing.inc"

main:   enter_directory
        try_path openat, "file", O_CREAT|O_RDWR, 0400           #> 3
        try     write, 3, buffer, 1                             #> 1
        try_path openat, "file", O_WRONLY                       #> EACCES
        try_path faccessat, "file", W_OK                        #> EACCES
        try_path mkdirat, "shut", 0600                          #> 0
        try_path openat, "shut/file", O_CREAT                   #> EACCES
        try_path unlinkat, "shut", AT_REMOVEDIR                 #> 0
        try_path unlinkat, "file", 0                            #> 0
        leave_directory                                         #> 0
        quit
