# Ctrl-Z, Ctrl-C and Ctrl-\ reach the foreground group and nobody else.
# Orrery only: it needs a terminal and a typist.
        .include "testing.inc"

main:   sys     ioctl, 0, TCGETS, scratch
        lw      s1, scratch + 12
        andi    s1, s1, ~ECHO
        poke    scratch+12, s1
        sys     ioctl, 0, TCSETS, scratch
        child   s1
        hang
        end_child
        child   s2
        catch   SIGINT, SIG_IGN
        hang
        end_child
        sys     setpgid, s1, s1
        sys     setpgid, s2, s1
        poke    flag, s1
        try     ioctl, 0, TIOCSPGRP, flag                       #> 0
        #< "\u001a"
        reap    s1, WSTOPPED                                    #> stopped SIGTSTP
        reap    s2, WSTOPPED                                    #> stopped SIGTSTP
        neg     s3, s1
        sys     kill, s3, SIGCONT
        #< "\u0003"
        reap    s1                                              #> killed SIGINT
        #< "\u001c"
        reap    s2                                              #> killed SIGQUIT
        quit
