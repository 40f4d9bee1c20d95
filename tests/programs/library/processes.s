# exec's failure, nice, yield and the wrappers for descriptors.
        .include "testing.inc"

        string  missing, "/no/such/program"
main:   invoke  exec, missing, 0
        result                                                  #> ENOENT
        invoke  open, missing, O_RDONLY
        result                                                  #> ENOENT
        invoke  nice, 100
        result                                                  #> 19
        call    yield
        result                                                  #> 0
        invoke  dup2, 1, 1
        result                                                  #> 1
        invoke  dup2, CLOSED, CLOSED
        result                                                  #> EBADF
        call    getpid
        mv      s1, a0
        child
        call    getppid
        check   eq, a0, s1                                      #> yes
        end_child
        reap                                                    #> exited 0
        quit
