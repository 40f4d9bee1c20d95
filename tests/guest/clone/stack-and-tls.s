# The child starts on the given stack, with the given thread pointer and its parent's other registers.
        .include "testing.inc"

main:   li      s5, 55
        mv      s6, tp
        clone_task s0, CLONE_SETTLS|CLONE_CHILD_SETTID|SIGCHLD, task
        j       parent
task:   check   eq, sp, spare_stack+SPARE_SIZE                  #> yes
        check   eq, tp, TLS                                     #> yes
        show    s5                                              #> 55
        sys     gettid
        check_word child_tid, a0                                #> yes
        quit
parent: reap                                                    #> exited 0
        check   eq, tp, s6                                      #> yes
        quit
