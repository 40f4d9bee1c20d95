# signal, raise, alarm and pause, and a sleep that is cut short.
        .include "testing.inc"

main:   invoke  signal, SIGUSR1, announce
        result                                                  #> 0
        invoke  raise, SIGUSR1                                  #> caught SIGUSR1
        invoke  signal, SIGUSR1, SIG_IGN
        check   eq, a0, announce                                #> yes
        invoke  signal, SIGKILL, announce
        result                                                  #> EINVAL
        invoke  alarm, 100
        result                                                  #> 0
        invoke  alarm, 0
        check   gt, a0, 90                                      #> yes
        invoke  signal, SIGALRM, count
        block   SIGHUP
        signal_self SIGHUP
        every   5
        call    pause
        result                                                  #> EINTR
        invoke  sleep, 100
        result                                                  #> EINTR
        invoke  sleep_ms, -1
        result                                                  #> EINVAL
        quit
