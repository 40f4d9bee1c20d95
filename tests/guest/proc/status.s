# /proc/PID/status shows the name, the state, the ids and the five signal sets.
# Orrery only: under qemu the file describes qemu.
        .include "testing.inc"

        string  name, "probe"
main:   sys     prctl, PR_SET_NAME, name
        catch   SIGUSR1
        catch   SIGINT, SIG_IGN
        block   SIGHUP, 64
        signal_self 64
        invoke  raise, SIGHUP
        slurp   "/proc/self/status"
        show_line "Name:"                                       #> Name:\tprobe
        show_line "State:"                                      #> State:\tR (running)
        show_line "Uid:"                                        #> Uid:\t1000\t1000\t1000\t1000
        show_line "SigPnd:"                                     #> SigPnd:\t0000000000000001
        show_line "ShdPnd:"                                     #> ShdPnd:\t8000000000000000
        show_line "SigBlk:"                                     #> SigBlk:\t8000000000000001
        show_line "SigIgn:"                                     #> SigIgn:\t0000000000000002
        show_line "SigCgt:"                                     #> SigCgt:\t0000000000000200
        quit
