# Only the low eight bits of a status reach the parent, by either call.
# Exit status: 52
        .include "testing.inc"

main:   child
        end_child 256
        reap                                                    #> exited 0
        child
        end_child -1
        reap                                                    #> exited 255
        child
        sys     exit, 0x189
        end_child
        reap                                                    #> exited 137
        quit    0x1234
