# A fatal signal aimed at one thread ends them all.
# Exit status: 143
        .include "testing.inc"

main:   thread  s0, worker
        sys     tkill, s0, SIGTERM
worker: hang
