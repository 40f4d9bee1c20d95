# Without ICANON and ISIG each key arrives as it is typed, Ctrl-C included.
# Orrery only: it needs a terminal and a typist.
        .include "testing.inc"

main:   try     ioctl, 0, TCGETS, BAD                           #> EFAULT
        sys     ioctl, 0, TCGETS, scratch
        lw      s1, scratch + 12
        andi    s1, s1, ~(ECHO | ICANON | ISIG)
        poke    scratch+12, s1
        sys     ioctl, 0, TCSETS, scratch
        #< "\u0003"
        try     read, 0, buffer, 100                            #> 1
        peek    buffer                                          #> 3
        sys     fcntl, 0, F_SETFL, O_NONBLOCK
        get     0                                               #> EAGAIN
        sys     fcntl, 0, F_SETFL, 0
        quit
