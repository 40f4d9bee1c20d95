# A signal for the process goes to a thread that does not block it.
        .include "testing.inc"

main:   catch   SIGUSR1, note_thread
        thread  s0, worker
        block   SIGUSR1
        signal_self SIGUSR1
        await   flag
        check_word flag, s0                                     #> yes
        quit
worker: hang
note_thread:
        sys     gettid
        poke    flag, a0
        ret
