# dup and fork share a position and status flags. A second open has its own.
        .include "testing.inc"

main:   enter_directory
        open_file s1, "file", O_CREAT|O_RDWR
        put     s1, "abcdefgh"
        sys     llseek, s1, 0, 0, scratch, SEEK_SET
        keep    s2, dup, s1
        open_file s3, "file"
        get     s2, 2                                           #> [ab]
        child
        get     s1, 2                                           #> [cd]
        sys     fcntl, s1, F_SETFL, O_APPEND|O_WRONLY
        sys     close, s1
        end_child
        reap                                                    #> exited 0
        get     s1, 2                                           #> [ef]
        get     s3, 2                                           #> [ab]
        sys     fcntl, s2, F_GETFL
        andi    a0, a0, O_APPEND | 3
        check   eq, a0, O_APPEND|O_RDWR                         #> yes
        try_path unlinkat, "file", 0                            #> 0
        leave_directory                                         #> 0
        quit
