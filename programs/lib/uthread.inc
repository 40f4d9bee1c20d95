# What the two halves of the user-level thread library share: uthread.s and carrier.s.

# A thread's record is its control block, of which the kernel knows nothing. gp points to the
# running thread's record, and is 0 outside the library's threads.
        .equ    NEXT, 0                 # in whichever list it is on
        .equ    SAVED_RA, 4
        .equ    SAVED_SP, 8
        .equ    SAVED_S, 12             # s0 to s11
        .equ    CARRIER, 60             # the record of the kernel thread that is running it
        .equ    JOINER, 64              # the thread that waits for its end
        .equ    HAS_ENDED, 68
        .equ    RESULT, 72
        .equ    DESCRIPTOR, 76          # what it is parked on, or -1 if it waits for a time
        .equ    AWAITED, 80             # poll's events; or that time, in milliseconds
        .equ    RECORD_SIZE, 96

# The scheduler's state, at uthread_state.
        .equ    LOCK, 0                 # guards all the rest, and every record
        .equ    READY_FIRST, 4          # the run queue
        .equ    READY_LAST, 8
        .equ    PARKED, 12              # the threads that wait in a jacket
        .equ    SPARE, 16               # the records of joined threads, each with its stack
        .equ    LIVING, 20              # how many threads have not ended
        .equ    BUSY, 24                # how many carriers are running a thread
        .equ    ASLEEP, 28              # how many are asleep in the kernel
        .equ    BELL_READ, 32           # a pipe that wakes those
        .equ    BELL_WRITE, 36
        .equ    STATE_SIZE, 40

# Takes the lock, and leaves the state's address in t6, where the scheduler's routines expect it.
# With one carrier the lock is always free. With more, its holder may need this very CPU.
        .macro  lock
        la      t6, uthread_state
.Lretry\@:
        amoswap.w.aq t0, t6, (t6)
        beqz    t0, .Llocked\@
        mv      t0, a0
        li      a7, SYS_sched_yield
        ecall
        mv      a0, t0
        j       .Lretry\@
.Llocked\@:
        .endm

        .macro  unlock
        amoswap.w.rl zero, zero, (t6)
        .endm
