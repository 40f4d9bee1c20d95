# Futexes in a swapped-out process: its sleeper is found and woken, and its robust lock is given up when it is killed.
# Orrery only: it suspends a process.
        .include "testing.inc"

main:   map     s1, PAGE, MAP_SHARED
        child
        poke    s1, 5
        sys     futex, s1, FUTEX_WAIT, 5
        end_child a0
        call    swap_out
        try     futex, s1, FUTEX_WAKE, 1                        #> 1
        peek    s1                                              #> 5
        sys     resume, s0
        reap                                                    #> exited 0

        child
        sys     gettid
        sw      a0, 4(s1)               # the one entry is at s1, and its word follows it
        la      t0, head
        sw      t0, 0(s1)
        sw      s1, 0(t0)
        sys     set_robust_list, head, 12
        hang
        end_child
        call    swap_out
        sys     kill, s0, SIGKILL
        reap                                                    #> killed SIGKILL
        addi    s2, s1, 4
        check_word s2, FUTEX_OWNER_DIED                         #> yes
        quit

swap_out:
        mv      s3, ra
        await_state s0, S
        sys     madvise, s1, PAGE, MADV_PAGEOUT
        sys     suspend, s0, 0
        nap     100
        jr      s3

        words   head, 0, 4, 0
