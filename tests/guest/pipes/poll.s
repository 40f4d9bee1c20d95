# ppoll reports each state of a pipe, passes over negative descriptors and marks closed ones.
        .include "testing.inc"

        duration instant, 0
        words   watch, 3, POLLIN, 4, POLLOUT, -1, POLLIN, CLOSED, 0
        .macro  poll
        sys     ppoll, watch, 4, instant, 0, 8
        lhu     s3, watch + 6
        lhu     s4, watch + 14
        lhu     s5, watch + 30
        say     "%d: %x %x %x", a0, s3, s4, s5
        .endm
main:   make_pipe
        poll                                                    #> 2: 0 4 20
        put     s2, "x"
        poll                                                    #> 3: 1 4 20
        sys     close, s2
        poll                                                    #> 3: 11 20 20
        get     s1                                              #> [x]
        poll                                                    #> 3: 10 20 20
        sys     close, s1
        make_pipe
        sys     close, s1
        poll                                                    #> 3: 20 c 20
        try     ppoll, BAD, 1, instant, 0, 8                    #> EFAULT
        try     ppoll, watch, 1, BAD, 0, 8                      #> EFAULT
        try     ppoll, watch, 0x7fffffff, instant, 0, 8         #> EINVAL
        quit
