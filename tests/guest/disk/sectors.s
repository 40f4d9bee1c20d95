# The disk keeps what is written, even across sectors. Its last sector is bad.
# Orrery only: the device is Orrery's.
        .include "testing.inc"

        .equ    SIZE, 4 * 1024 * 1024
        string  text, "across"
main:   open_file s1, "/dev/disk", O_RDWR
        try     pwrite, s1, text, 6, 509                        #> 6
        sys     llseek, s1, 0, 510, scratch, SEEK_SET
        get     s1, 5                                           #> [cross]
        sys     llseek, s1, 0, 0, scratch, SEEK_END
        check_word scratch, SIZE                                #> yes
        get     s1                                              #> []
        try     write, s1, text, 1                              #> ENOSPC
        try     pread, s1, buffer, 512, SIZE-1024               #> 512
        try     pread, s1, buffer, 512, SIZE-512                #> EIO
        try     pread, s1, BAD, 512, 0                          #> EFAULT
        quit
