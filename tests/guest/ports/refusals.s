# Bad port calls fail, and a visitor cannot fork, exec or tie its process to the memory that it visits.
# Orrery only: Linux has no ports.
        .include "testing.inc"

main:   try     port_return, 1                                  #> EINVAL
        try     port_create, 2, 0                               #> EINVAL
        try     port_call, 1                                    #> EBADF
        try     port_call, 99                                   #> EBADF
        invoke  port_create, inside
        invoke  port_call, a0, a0
        j       after
inside: mv      s0, ra
        try     port_call, a0                                   #> EDEADLK
        try     clone, SIGCHLD                                  #> EPERM
        try     execve, path                                    #> EPERM
        try     batch_fork                                      #> EPERM
        try     port_create, inside                             #> EPERM
        try     rt_sigaction, SIGINT                            #> EPERM
        try     sigaltstack                                     #> EPERM
        try     set_tid_address                                 #> EPERM
        sys     close, 3
        li      a0, 7
        jr      s0
after:  result                                                  #> 7
        quit
        string  path, "/bin/hello"
