# Threads pass values in and out, can be joined in any order but once, and have a guarded stack.
        .include "testing.inc"

main:   thread  s1, double, 1
        thread  s2, double, 2
        thread  s3, leave_early, 3
        invoke  thread_join, s2
        result                                                  #> 4
        invoke  thread_join, s1
        result                                                  #> 2
        invoke  thread_join, s3
        result                                                  #> 3
        invoke  thread_join, s3
        show    a1                                              #> -3
        call    gettid
        call    thread_join
        result                                                  #> EDEADLK
        child
        thread  s1, overflow
        hang
        end_child
        reap                                                    #> killed SIGSEGV
        thread  s1, outlive
        call    thread_exit
double: add     a0, a0, a0
        ret
leave_early:
        call    thread_exit
overflow:
        addi    sp, sp, -1024
        sw      ra, 0(sp)
        j       overflow
outlive:
        nap     10
        say     "last"                                          #> last
        call    thread_exit
