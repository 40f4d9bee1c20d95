# CLONE_SIGHAND shares the actions, but neither the mask nor the pending signals.
# Orrery only: qemu's clone makes only plain forks and threads.
        .include "testing.inc"

main:   clone_task s0, CLONE_VM|CLONE_SIGHAND|SIGCHLD, task
        reap                                                    #> exited 0
        show_blocked                                            #> none
        signal_self SIGUSR1                                     #> caught SIGUSR1
        block   SIGUSR2
        show_pending                                            #> none
        quit
task:   catch   SIGUSR1
        block   SIGUSR1, SIGUSR2
        signal_self SIGUSR2
        quit
