# strlen, strcmp and parse_int.
        .include "testing.inc"

        string  empty, ""
        string  short, "ab"
        string  long, "abc"
        .macro  parse text
        string  .Lnumber\@, "\text"
        invoke  parse_int, .Lnumber\@
        mv      s1, a1
        say     "%d %d", a0, s1
        .endm
main:   invoke  strlen, empty
        result                                                  #> 0
        invoke  strlen, long
        result                                                  #> 3
        invoke  strcmp, short, long
        check   lt, a0, 0                                       #> yes
        invoke  strcmp, long, empty
        check   gt, a0, 0                                       #> yes
        parse   "  -12 apples"                                  #> -12 1
        parse   "+7"                                            #> 7 1
        parse   "-2147483648"                                   #> -2147483648 1
        parse   "0"                                             #> 0 1
        parse   "-"                                             #> 0 0
        parse   "x1"                                            #> 0 0
        quit
