# exit_group from any thread ends them all, whether they spin or sleep.
# Exit status: 7
        .include "testing.inc"

main:   thread  s0, spinner
        thread  s0, sleeper
        thread  s0, quitter
        invoke  thread_join, s0
        say     "still alive"
        quit    1
spinner:
        j       spinner
sleeper:
        hang
quitter:
        nap     10
        quit    7
