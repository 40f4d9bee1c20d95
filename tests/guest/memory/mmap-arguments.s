# The refusals of mmap, munmap and mprotect.
        .include "testing.inc"

main:   try     mmap, 0, 0, READ_WRITE, ANONYMOUS, -1           #> EINVAL
        try     mmap, 0, PAGE, READ_WRITE, MAP_ANONYMOUS, -1    #> EINVAL
        try     mmap, 0, PAGE, READ_WRITE, MAP_PRIVATE, CLOSED  #> EBADF
        try     mmap, 0, HIGH, READ_WRITE, ANONYMOUS, -1        #> ENOMEM
        try     mmap, 0, -1, READ_WRITE, ANONYMOUS, -1          #> ENOMEM
        try     mmap, buffer+1, PAGE, READ_WRITE, ANONYMOUS|MAP_FIXED, -1  #> EINVAL
        try     munmap, buffer+1, PAGE                          #> EINVAL
        try     munmap, buffer, 0                               #> EINVAL
        try     mprotect, buffer+1, PAGE, PROT_READ             #> EINVAL
        try     mprotect, buffer, PAGE, 0x40                    #> EINVAL
        map     s1
        try     munmap, s1, 1                                   #> 0
        try     munmap, s1, PAGE                                #> 0
        quit
