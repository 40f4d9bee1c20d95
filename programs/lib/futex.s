# The kernel's half of every lock: sleeping on a word of memory, and waking those who sleep on it.
# These futexes are not private, so they also work between processes that share the page.

        .globl  futex_wait, futex_wake
        .text

# futex_wait(a0 address, a1 expected) -> a0 0 when woken, -EAGAIN if the word differed, or -EINTR
# The kernel compares and sleeps in one step, so a wake-up cannot slip in between.
futex_wait:
        mv      a2, a1
        li      a1, FUTEX_WAIT
        li      a3, 0                   # no timeout
        li      a7, SYS_futex
        ecall
        ret

# futex_wake(a0 address, a1 most) -> a0 how many were woken
futex_wake:
        mv      a2, a1
        li      a1, FUTEX_WAKE
        li      a7, SYS_futex
        ecall
        ret
