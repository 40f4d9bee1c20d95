# /dev/null swallows and is empty; /dev/zero swallows and never ends. Neither is a terminal.
        .include "testing.inc"

main:   open_file s1, "/dev/null", O_RDWR|O_TRUNC
        open_file s2, "/dev/zero", O_RDWR
        try     write, s1, buffer, 5000                         #> 5000
        try     write, s2, buffer, 5000                         #> 5000
        get     s1                                              #> []
        poke    buffer+4996, -1
        poke    buffer+5000, -1
        try     read, s2, buffer, 5000                          #> 5000
        peek    buffer+4996, 2                                  #> 0 -1
        try     read, s2, BAD, 1                                #> EFAULT
        try     ioctl, s1, TCGETS, buffer                       #> ENOTTY
        try     ioctl, CLOSED, TCGETS, buffer                   #> EBADF
        quit
