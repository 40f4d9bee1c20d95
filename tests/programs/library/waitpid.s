# waitpid gives C's status word, and the shell's in a1.
        .include "testing.inc"

        .macro  status pid, options=0
        invoke  waitpid, \pid, flag, \options
        mv      s1, a1
        lw      s2, flag
        say     "%x %d", s2, s1
        .endm
main:   child
        invoke  exit, 3
        end_child
        status  -1                                              #> 300 3
        child
        hang
        end_child
        invoke  waitpid, 0, 0, WNOHANG
        result                                                  #> 0
        sys     setpgid, s0, s0
        invoke  waitpid, 0, 0, WNOHANG
        result                                                  #> ECHILD
        invoke  kill, s0, SIGSTOP
        neg     s3, s0
        status  s3, WSTOPPED                                    #> 137f 147
        invoke  kill, s0, SIGCONT
        status  s0, WCONTINUED                                  #> ffff 146
        invoke  kill, s0, SIGKILL
        invoke  wait, flag
        check   eq, a0, s0                                      #> yes
        peek    flag                                            #> 9
        invoke  wait, 0
        result                                                  #> ECHILD
        quit
