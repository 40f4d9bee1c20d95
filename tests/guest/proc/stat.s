# The fields of /proc/PID/stat stand where proc(5) says. The entry goes when the child is reaped.
        .include "testing.inc"

main:   keep    s1, getpid
        keep    s2, getsid, 0
        child
        hang
        end_child
        sys     setpgid, s0, s0
        sys     setpriority, PRIO_PROCESS, s0, 19
        await_state s0, S
        field   a0, 1
        check   eq, a0, s0                                      #> yes
        field   a0, 4
        check   eq, a0, s1                                      #> yes
        field   a0, 5
        check   eq, a0, s0                                      #> yes
        field   a0, 6
        check   eq, a0, s2                                      #> yes
        field   s3, 18
        field   s4, 19
        field   s5, 38
        say     "%d %d %d", s3, s4, s5                          #> 39 19 17
        sys     kill, s0, SIGKILL
        await_state s0, Z
        field   a0, 52
        result                                                  #> 9
        reap                                                    #> killed SIGKILL
        slurp   "/proc/%d/stat", s0
        result                                                  #> ENOENT
        quit
