# Root can take the terminal for a new session. When its leader ends, the foreground gets SIGHUP.
# Orrery only: it needs a terminal and a typist.
# Run as root.
        .include "testing.inc"

        sigset  wanted, SIGHUP
main:   make_pipe
        #< "go\n"
        sys     read, 0, buffer, 100                            #> go
        child
        try     ioctl, 0, TIOCSCTTY, 1                          #> EPERM
        sys     setsid
        try     ioctl, 0, TIOCGPGRP, flag                       #> ENOTTY
        try     ioctl, 0, TIOCSCTTY, 0                          #> EPERM
        try     ioctl, 0, TIOCSCTTY, 1                          #> 0
        block   SIGHUP
        child
        try     rt_sigtimedwait, wanted, 0, 0, 8                #> 1
        try_path openat, "/dev/tty", O_RDWR                     #> ENXIO
        end_child
        end_child
        sys     close, s2
        get     s1                                              #> []
        reap                                                    #> exited 0
        quit
