# The saved user id lets root come back, until setuid gives up all three.
# Orrery only: the host's user may not be root.
# Run as root.
        .include "testing.inc"

main:   try     setresuid, 5, 6, 0                              #> 0
        try     getuid                                          #> 5
        try     geteuid                                         #> 6
        try     setuid, 7                                       #> EPERM
        try     setuid, 0                                       #> 0
        sys     getresuid, buffer, buffer+4, buffer+8
        peek    buffer, 3                                       #> 5 0 0
        try     getresuid, buffer, BAD, buffer                  #> EFAULT
        try     setreuid, -1, 8                                 #> 0
        sys     getresuid, buffer, buffer+4, buffer+8
        peek    buffer, 3                                       #> 5 8 8
        try     setuid, 0                                       #> EPERM
        quit
