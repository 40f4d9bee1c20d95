# A write is cut short at RLIMIT_FSIZE, and the next one raises SIGXFSZ.
        .include "testing.inc"

main:   enter_directory
        open_file s1, "file", O_CREAT|O_WRONLY
        limit   RLIMIT_FSIZE, 1000, 1000
        catch   SIGXFSZ, count
        try     write, s1, buffer, 1500                         #> 1000
        peek    caught                                          #> 0
        try     write, s1, buffer, 1                            #> EFBIG
        try     ftruncate, s1, 1001, 0                          #> EFBIG
        peek    caught                                          #> 2
        try_path unlinkat, "file", 0                            #> 0
        leave_directory                                         #> 0
        quit
