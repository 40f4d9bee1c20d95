# When a thread ends, the locks on its robust list are marked FUTEX_OWNER_DIED.
# Orrery only: qemu has no robust lists.
        .include "testing.inc"

        words   head, entry, 4, 0                               # the first entry, the offset of its word, no operation under way
        words   entry, head, 0
main:   try     set_robust_list, head, 11                       #> EINVAL
        thread  s0, owner
        invoke  thread_join, s0
        check_word entry+4, FUTEX_OWNER_DIED                    #> yes
        quit
owner:  sys     set_robust_list, head, 12
        sys     gettid
        poke    entry+4, a0
        ret
