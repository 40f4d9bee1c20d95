# A task's name is cut to fifteen bytes, and inherited.
        .include "testing.inc"

        string  long_name, "a-name-that-is-far-too-long"
main:   try     prctl, PR_SET_NAME, long_name                   #> 0
        child
        sys     prctl, PR_GET_NAME, buffer
        say     "%s", buffer                                    #> a-name-that-is-
        end_child
        reap                                                    #> exited 0
        try     prctl, PR_SET_NAME, BAD                         #> EFAULT
        try     prctl, PR_GET_NAME, BAD                         #> EFAULT
        try     prctl, 9999                                     #> EINVAL
        quit
