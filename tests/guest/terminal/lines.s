# A read returns at most one line, after editing. Ctrl-D ends a read, with or without text.
# Orrery only: it needs a terminal and a typist.
        .include "testing.inc"

main:   sys     ioctl, 0, TCGETS, scratch
        lw      s1, scratch + 12
        andi    s1, s1, ~ECHO
        poke    scratch+12, s1
        try     ioctl, 0, TCSETS, scratch                       #> 0
        #< "ax\u007fb\njunk\u0015cdef\n"
        try     read, 0, buffer, 100                            #> 3
        peek    buffer                                          #> 680545
        get     0, 2                                            #> [cd]
        try     read, 0, buffer, 100                            #> 3
        #< "part\u0004"
        get     0                                               #> [part]
        #< "\u0004"
        get     0                                               #> []
        #< "more\u0004"
        open_file s1, "/dev/tty"
        get     s1                                              #> [more]
        quit
