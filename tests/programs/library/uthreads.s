# User-level threads run in order, pass results, refuse bad joins, and report a circle of joins.
        .include "testing.inc"

main:   invoke  uthread_run, 0
        result                                                  #> EINVAL
        invoke  uthread_run, 1
        result                                                  #> 0
        call    uthread_yield
        invoke  uthread_create, parent
        mv      s1, a0
        call    uthread_join
        result                                                  #> EDEADLK
        invoke  uthread_run, 1
        j       after
parent: invoke  uthread_create, double, 21
        mv      s2, a0
        call    uthread_self
        call    uthread_join
        result                                                  #> EDEADLK
        invoke  uthread_run, 1
        result                                                  #> EINVAL
        invoke  uthread_join, s2
        result                                                  #> 42
        invoke  uthread_join, s2
        result                                                  #> EINVAL
        invoke  uthread_exit, 7
double: add     a0, a0, a0
        ret
after:  result                                                  #> 0
        invoke  uthread_join, s1
        result                                                  #> 7
        invoke  uthread_create, join_other, second
        sw      a0, first, t0
        invoke  uthread_create, join_other, first
        sw      a0, second, t0
        invoke  uthread_run, 3
        result                                                  #> EDEADLK
        quit
join_other:
        lw      a0, 0(a0)
        tail    uthread_join
        words   first, 0
        words   second, 0
