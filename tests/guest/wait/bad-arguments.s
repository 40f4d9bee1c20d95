# waitid checks its arguments before it looks for children.
        .include "testing.inc"

main:   try     waitid, P_ALL, 0, info, 0                       #> EINVAL
        try     waitid, P_ALL, 0, info, WNOHANG                 #> EINVAL
        try     waitid, P_ALL, 0, info, WEXITED|0x100           #> EINVAL
        try     waitid, 7, 0, info, WEXITED                     #> EINVAL
        try     waitid, P_PID, 0, info, WEXITED                 #> EINVAL
        try     waitid, P_PID, -5, info, WEXITED                #> EINVAL
        try     waitid, P_PGID, -5, info, WEXITED               #> EINVAL
        try     waitid, P_PIDFD, CLOSED, info, WEXITED          #> EBADF
        try     waitid, P_ALL, 0, info, WEXITED                 #> ECHILD
        try     waitid, P_ALL, 0, info, WEXITED|WNOHANG         #> ECHILD
        try     waitid, P_PID, 1, info, WEXITED                 #> ECHILD
        sys     getpid
        try     waitid, P_PID, a0, info, WEXITED                #> ECHILD
        quit
