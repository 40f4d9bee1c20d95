# A shared mapping of a file agrees with read and write, with other mappings, and with the file afterwards.
        .include "testing.inc"

        string  one, "one"
        string  two, "two"
main:   enter_directory
        open_file s1, "one", O_CREAT|O_RDWR
        put     s1, "abcd"
        keep    s2, mmap, 0, 2*PAGE, READ_WRITE, MAP_SHARED, s1, 0
        try     linkat, AT_FDCWD, one, AT_FDCWD, two, 0         #> 0
        try     linkat, AT_FDCWD, one, AT_FDCWD, two, 0         #> EEXIST
        try     unlinkat, AT_FDCWD, one, 0                      #> 0
        child
        open_file s3, "two", O_RDWR
        keep    s4, mmap, 0, PAGE, READ_WRITE, MAP_SHARED, s3, 0
        poke    s4, 0x44434241
        end_child
        reap                                                    #> exited 0
        peek    s2                                              #> 1145258561
        put     s1, "e"
        lw      a0, 4(s2)
        result                                                  #> 101
        open_file s3, "two"
        get     s3                                              #> [ABCDe]
        try     mmap, 0, PAGE, READ_WRITE, MAP_SHARED, s3, 0    #> EACCES
        keep    s4, mmap, 0, PAGE, PROT_READ, MAP_SHARED, s3, 0
        try     mprotect, s4, PAGE, READ_WRITE                  #> EACCES
        sys     munmap, s4, PAGE
        child
        li      t0, PAGE
        add     t0, s2, t0
        lw      t0, 0(t0)
        end_child
        reap                                                    #> killed SIGBUS
        poke    s2, 0x34333231
        try     msync, s2, PAGE, 4                              #> 0
        sys     munmap, s2, 2*PAGE
        open_file s3, "two"
        get     s3                                              #> [1234e]
        try     unlinkat, AT_FDCWD, two, 0                      #> 0
        leave_directory                                         #> 0
        quit
