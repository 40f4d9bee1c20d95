# A visitor brings the owner's pages back from swap, and the owner then finds what it wrote.
# Orrery only: Linux has no ports.
        .include "testing.inc"

main:   invoke  port_create, double
        mv      s1, a0
        child
        nap     100
        invoke  port_call, s1
        result                                                  #> 42
        end_child
        poke    page, 21
        sys     madvise, page, PAGE, MADV_PAGEOUT
        j       after
double: lw      a0, page
        add     a0, a0, a0
        sw      a0, page, t0
        ret
after:  reap                                                    #> exited 0
        peek    page                                            #> 42
        quit
        .bss
        .balign PAGE
page:   .zero   PAGE
