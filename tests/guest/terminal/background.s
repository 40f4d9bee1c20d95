# A background read stops the job, or fails if SIGTTIN cannot stop it. In the foreground it goes on.
# Orrery only: it needs a terminal and a typist.
        .include "testing.inc"

main:   child
        sys     setpgid, 0, 0
        block   SIGTTIN
        get     0                                               #> EIO
        unblock SIGTTIN
        sys     read, 0, buffer, 100
        end_child a0
        reap    s0, WSTOPPED                                    #> stopped SIGTTIN
        child   s1
        sys     setpgid, 0, 0
        sys     ioctl, 0, TCGETS, scratch
        sys     ioctl, 0, TCSETS, scratch
        end_child
        reap    s1, WSTOPPED                                    #> stopped SIGTTOU
        sys     kill, s1, SIGKILL
        reap    s1                                              #> killed SIGKILL
        poke    flag, NOBODY
        try     ioctl, 0, TIOCSPGRP, flag                       #> ESRCH
        poke    flag, s0
        try     ioctl, 0, TIOCSPGRP, flag                       #> 0
        sys     kill, s0, SIGCONT
        #< "echoed\n"
                                                                #> echoed
        reap                                                    #> exited 7
        quit
