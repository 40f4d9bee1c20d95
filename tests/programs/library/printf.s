# Conversions, widths, stack arguments, and what is not a conversion.
        .include "testing.inc"

        string  word, "word"
        string  many, "%d %d %d %d %d %d %d %d %d\n"
        string  unfinished, "50%"
main:   say     "%d %u %x %i", -1, -1, -1, 7                    #> -1 4294967295 ffffffff 7
        say     "[%5d] [%-5d] [%05d] [%2d]", -42, -42, -42, 12345  #> [  -42] [-42  ] [-0042] [12345]
        say     "[%6s] [%-6s] [%3c] %s", word, word, 65, 0      #> [  word] [word  ] [  A] (null)
        say     "%ld %zu %lX %l", -1, 2, 255                    #> -1 2 FF %l
        say     "%o %6p", 8, 171                                #> 10   0xab
        say     "%% %q %5z %d", 1                               #> % %q %5z 1
        invoke  printf, unfinished
        call    print_newline                                   #> 50%
        addi    sp, sp, -16
        li      t0, 8
        sw      t0, 0(sp)
        li      t0, 9
        sw      t0, 4(sp)
        li      a6, 6
        li      a7, 7
        invoke  printf, many, 1, 2, 3, 4, 5                     #> 1 2 3 4 5 6 7 8 9
        result                                                  #> 18
        quit
