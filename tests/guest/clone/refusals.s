# Flags that contradict each other.
        .include "testing.inc"

main:   try     clone, CLONE_SIGHAND|SIGCHLD                    #> EINVAL
        try     clone, CLONE_THREAD                             #> EINVAL
        try     clone, CLONE_THREAD|CLONE_VM                    #> EINVAL
        try     clone, CLONE_THREAD|CLONE_SIGHAND               #> EINVAL
        try     clone, CLONE_FS|CLONE_NEWNS|SIGCHLD             #> EINVAL
        try     clone, CLONE_FS|CLONE_NEWUSER|SIGCHLD           #> EINVAL
        try     clone, THREAD|CLONE_NEWPID                      #> EINVAL
        try     clone, CLONE_PIDFD|CLONE_PARENT_SETTID|SIGCHLD  #> EINVAL
        reap    0, WEXITED|__WALL, P_ALL                        #> ECHILD
        quit
