# A classroom call that a signal cuts short neither repeats what it has printed nor forgets what it has read.
# Orrery only: Linux has no classroom calls.
        .include "testing.inc"

        .equ    LONG, 100000            # more than a pipe holds
        .macro  classroom number, argument
        load    a0, \argument
        li      a7, \number
        ecall
        .endm
        .macro  stop_and_continue
        await_state s0, S
        sys     kill, s0, SIGSTOP
        await_state s0, T
        sys     kill, s0, SIGCONT
        .endm

main:   make_pipe
        catch   SIGUSR1, count
        child
        sys     dup3, s1, 0
        classroom 5
        result                                                  #> 123
        classroom 32, 20
        result                                                  #> 20
        sys     dup3, s2, 1
        map     s3, LONG+1
        invoke  memset, s3, 0x41, LONG
        classroom 4, s3
        end_child
        put     s2, "12"
        nap     5
        sys     kill, s0, SIGUSR1
        nap     5
        put     s2, "3\n"
        sys     close, s2
        nap     5
        stop_and_continue
        nap     200
        stop_and_continue
        li      s3, 0
1:      sys     read, s1, buffer, PAGE
        add     s3, s3, a0
        bgtz    a0, 1b
        show    s3                                              #> 100000
        reap                                                    #> exited 0
        quit
