# A jacket lets the other user-level threads run on
#
# This is `blocking` with one call changed: uthread_read in place of read. The jacket asks the
# kernel whether the read would block. As it would, the library parks the reader and runs the ticker.
# The process sleeps only when no thread is ready, in one ppoll for all that they wait for.
#
# Try: jacketed
#      strace jacketed  read is not called until ppoll has said that there is data

        .equ    JACKETED, 1
        .include "blocking.s"
