# A thread that execs takes over the leader's id. The other threads end, and the parent sees one exit.
# Orrery only: qemu cannot exec a guest program.
        .include "testing.inc"

main:   on_exec execed
        child
        thread  s1, spinner
        thread  s1, replacer
        hang
        end_child
        j       parent
spinner:
        j       spinner
replacer:
        exec_self
execed: keep    s1, getpid
        sys     gettid
        check   eq, a0, s1                                      #> yes
        slurp   "/proc/self/status"
        show_line "Threads:"                                    #> Threads:\t1
        quit    11
parent: reap                                                    #> exited 11
        reap    0, WEXITED|__WALL, P_ALL                        #> ECHILD
        quit
