# CLONE_FS shares the working directory and the umask. A plain fork copies them.
# Orrery only: qemu's clone makes only plain forks and threads.
        .include "testing.inc"

        string  root, "/"
        string  tmp, "/tmp"
main:   sys     chdir, root
        sys     umask, 1
        clone_task s0, SIGCHLD, task
        reap                                                    #> exited 0
        sys     getcwd, buffer, 100
        say     "%s", buffer                                    #> /
        try     umask, 1                                        #> 1
        clone_task s0, CLONE_FS|SIGCHLD, task
        reap                                                    #> exited 0
        sys     getcwd, buffer, 100
        say     "%s", buffer                                    #> /tmp
        try     umask, 1                                        #> 7
        quit
task:   sys     chdir, tmp
        sys     umask, 7
        quit
