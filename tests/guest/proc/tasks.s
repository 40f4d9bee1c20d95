# Each thread has an entry under task, with its own state and what it sleeps on.
# Orrery only: qemu has threads of its own.
        .include "testing.inc"

main:   keep    s1, getpid
        thread  s0, sleeper
        await_state s0, S
        slurp   "/proc/%d/task/%d/stat", s1, s0
        field   a0, 1
        check   eq, a0, s0                                      #> yes
        field   a0, 20
        result                                                  #> 2
        slurp   "/proc/self/task/%d/wchan", s0
        check   gt, a0, 1                                       #> yes
        slurp   "/proc/self/wchan"
        say     "%s", buffer                                    #> 0
        slurp   "/proc/self/task/1/stat"
        result                                                  #> ENOENT
        slurp   "/proc/self/schedstat"
        field   a0, 1
        check   gt, a0, 0                                       #> yes
        quit
sleeper:
        hang
