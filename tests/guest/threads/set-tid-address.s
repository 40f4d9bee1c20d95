# Another thread can wait for the leader through the word that set_tid_address named.
# Exit status: 5
        .include "testing.inc"

main:   poke    flag, 1
        sys     set_tid_address, flag
        thread  s0, watcher
        sys     exit, 0
watcher:
        sys     futex, flag, FUTEX_WAIT, 1
        lw      t0, flag
        bnez    t0, watcher
        say     "the leader has gone"                           #> the leader has gone
        quit    5
