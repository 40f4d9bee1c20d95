# The parent-death signal arrives when the parent ends, and a fork clears the setting.
        .include "testing.inc"

main:   try     prctl, PR_SET_PDEATHSIG, 65                     #> EINVAL
        make_pipe
        map     s3, PAGE, MAP_SHARED
        child
        child
        catch   SIGUSR1, count
        sys     prctl, PR_SET_PDEATHSIG, SIGUSR1
        sys     prctl, PR_GET_PDEATHSIG, flag
        check_word flag, SIGUSR1                                #> yes
        child
        sys     prctl, PR_GET_PDEATHSIG, flag
        peek    flag                                            #> 0
        end_child
        reap                                                    #> exited 0
        poke    s3, 1
        await   caught
        say     "bereaved"                                      #> bereaved
        end_child
        await   s3
        end_child
        sys     close, s2
        get     s1                                              #> []
        reap                                                    #> exited 0
        quit
