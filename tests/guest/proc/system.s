# The machine-wide files can be read in pieces, and not written.
        .include "testing.inc"

main:   open_file s1, "/proc/meminfo"
        get     s1, 3                                           #> [Mem]
        get     s1, 6                                           #> [Total:]
        try     write, s1, buffer, 1                            #> EBADF
        open_file s1, "/proc/stat"
        get     s1, 5                                           #> [cpu  ]
        slurp   "/proc/loadavg"
        field   a0, 4
        check   ge, a0, 1                                       #> yes
        field   a0, 5
        check   ge, a0, 1                                       #> yes
        slurp   "/proc/%d/stat", NOBODY
        result                                                  #> ENOENT
        quit
