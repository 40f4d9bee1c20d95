# A task in D outlives SIGKILL until its request ends, and a handler causes no EINTR.
# Orrery only: the device is Orrery's.
        .include "testing.inc"

main:   open_file s1, "/dev/disk"
        child
1:      sys     read, s1, buffer, 512
        j       1b
        end_child
        await_state s0, D
        sys     kill, s0, SIGKILL
        nap     1
        slurp   "/proc/%d/status", s0
        show_line "State:"                                      #> State:\tD (disk sleep)
        reap                                                    #> killed SIGKILL
        catch   SIGALRM, count
        every   1
        try     read, s1, buffer, 512                           #> 512
        peek    caught                                          #> 1
        quit
