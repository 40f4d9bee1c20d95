# Filling /tmp gives ENOSPC, and removing the file makes room again.
# Orrery only: it would fill the host's disk.
        .include "testing.inc"

        .equ    CHUNK, 1024 * 1024
main:   enter_directory
        map     s2, CHUNK
        open_file s1, "file", O_CREAT|O_WRONLY
1:      sys     write, s1, s2, CHUNK
        bgtz    a0, 1b
        result                                                  #> ENOSPC
        try     ftruncate, s1, 0, 0                             #> 0
        try     pwrite, s1, s2, PAGE, 0, 0                      #> 4096
        try_path unlinkat, "file", 0                            #> 0
        leave_directory                                         #> 0
        quit
