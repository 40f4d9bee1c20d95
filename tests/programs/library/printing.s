# The routines that print one value, at the ends of their ranges.
        .include "testing.inc"

        string  empty, ""
        string  percent, "100%d"
        .macro  line routine, value
        invoke  \routine, \value
        call    print_newline
        .endm
main:   line    print_int, 0                                    #> 0
        line    print_int, 0x80000000                           #> -2147483648
        line    print_int, 0x7fffffff                           #> 2147483647
        line    print_unsigned, -1                              #> 4294967295
        line    print_hex, 0xbeef                               #> 0x0000beef
        line    print_hex, -1                                   #> 0xffffffff
        line    print_char, 0x141                               #> A
        line    print_string, percent                           #> 100%d
        invoke  print_string, empty
        result                                                  #> 0
        quit
