# SA_NOCLDSTOP silences SIGCHLD for stops and continuations, which waitid still reports.
# Orrery only: qemu does not pass SA_NOCLDSTOP to the host.
        .include "testing.inc"

main:   catch   SIGCHLD, count, SA_NOCLDSTOP|SA_RESTART
        child
        hang
        end_child
        sys     kill, s0, SIGSTOP
        reap    s0, WSTOPPED                                    #> stopped SIGSTOP
        sys     kill, s0, SIGCONT
        reap    s0, WCONTINUED                                  #> continued SIGCONT
        nap     10
        peek    caught                                          #> 0
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        peek    caught                                          #> 1
        quit
