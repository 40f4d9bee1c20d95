# A writer asleep on a full pipe wakes when the last reader closes.
        .include "testing.inc"

main:   make_pipe
        map     s3, 100000
        child
        sys     close, s1
        sys     write, s2, s3, 100000
        end_child
        sys     read, s1, buffer, 1
        nap     10
        sys     close, s1
        reap                                                    #> killed SIGPIPE
        quit
