# Calls that only report something still check where they put it.
        .include "testing.inc"

main:   try     uname, BAD                                      #> EFAULT
        try     uname, main                                     #> EFAULT
        try     getrandom, BAD, 4                               #> EFAULT
        try     getrandom, buffer, 300                          #> 300
        try     getcpu, BAD                                     #> EFAULT
        try     sched_getaffinity, 0, 128, BAD                  #> EFAULT
        try     sched_getparam, 0, BAD                          #> EFAULT
        try     prlimit, 0, RLIMIT_NOFILE, BAD                  #> EFAULT
        try     prlimit, 0, RLIMIT_NOFILE, 0, HIGH              #> EFAULT
        try     chdir, HIGH                                     #> EFAULT
        map     s1, 2*PAGE
        li      t0, PAGE
        add     s2, s1, t0
        sys     munmap, s2, PAGE
        addi    s2, s2, -4
        poke    s2, 0x2f2f2f2f                                  # a path that runs off its page
        try     chdir, s2                                       #> EFAULT
        try     clock_gettime, CLOCK_MONOTONIC, s2              #> EFAULT
        quit
