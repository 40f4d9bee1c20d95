# What suspend, resume and batch_control refuse.
# Orrery only: they are Orrery's own calls.
        .include "testing.inc"

main:   try     suspend, NOBODY, 0                              #> ESRCH
        try     suspend, 1, 0                                   #> EPERM
        try     suspend, 2, 0                                   #> EPERM
        try     suspend, 0, -1                                  #> EINVAL
        try     resume, 1                                       #> EPERM
        try     resume, 0                                       #> 0
        child
        end_child
        await_state s0, Z
        try     suspend, s0, 0                                  #> ESRCH
        reap                                                    #> exited 0
        try     batch_control, BATCH_SET_LIMIT, -1              #> EINVAL
        try     batch_control, BATCH_SET_ORDER, 3               #> EINVAL
        try     batch_control, 99                               #> EINVAL
        try     batch_control, BATCH_WAIT                       #> 0
        quit
