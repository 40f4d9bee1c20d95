# The routines and variables behind the macros of testing.inc.

        .equ    SPARE_SIZE, 4 * PAGE
        .equ    BUFFER_SIZE, 2 * PAGE

        .bss
        .balign PAGE
buffer:         .zero   BUFFER_SIZE
spare_stack:    .zero   SPARE_SIZE
info:           .zero   128             # the siginfo from `reap` or `record`
scratch:        .zero   128
caught:         .zero   4               # how often `count` or `record` has run
flag:           .zero   4
parent_tid:     .zero   4
child_tid:      .zero   4

        string  yes_line, "yes\n"
        string  no_line, "no\n"
        string  again, "again"
        string  test_directory, "/tmp/orrery-test-%d"
        string  own_program, "/proc/self/exe"
        words   again_argv, own_program, again, 0

# Rows of a table of { number, name }, which ends in 0.
        .macro  names list:vararg
        .irp    name, \list
        .word   \name, .Lname_\name
        string  .Lname_\name, "\name"
        .endr
        .endm

        .data
        .balign 4
errno_names:
        names   EPERM, ENOENT, ESRCH, EINTR, EIO, ENXIO, E2BIG, ENOEXEC, EBADF, ECHILD, EAGAIN
        names   ENOMEM, EACCES, EFAULT, EBUSY, EEXIST, ENODEV, ENOTDIR, EISDIR, EINVAL, EMFILE
        names   ENOTTY, EFBIG, ENOSPC, ESPIPE, EROFS, EPIPE, ERANGE, EDEADLK, ENAMETOOLONG, ENOSYS
        names   ENOTEMPTY, ELOOP, ETIMEDOUT, EOWNERDEAD
        .word   0
signal_names:
        names   SIGHUP, SIGINT, SIGQUIT, SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGKILL, SIGUSR1
        names   SIGSEGV, SIGUSR2, SIGPIPE, SIGALRM, SIGTERM, SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP
        names   SIGTTIN, SIGTTOU, SIGURG, SIGXCPU, SIGXFSZ, SIGVTALRM, SIGPROF, SIGWINCH
        .word   0

# A routine's frame saves ra and s0 to s2, and has LINE_SIZE free bytes at sp.
        .equ    LINE_SIZE, 512
        .macro  begin
        addi    sp, sp, -(LINE_SIZE + 16)
        sw      ra, LINE_SIZE(sp)
        sw      s0, LINE_SIZE + 4(sp)
        sw      s1, LINE_SIZE + 8(sp)
        sw      s2, LINE_SIZE + 12(sp)
        mv      s0, a0
        .endm

        .text
# Returns from a routine that used `begin`, with s0 as the result.
finish:
        mv      a0, s0
        lw      ra, LINE_SIZE(sp)
        lw      s0, LINE_SIZE + 4(sp)
        lw      s1, LINE_SIZE + 8(sp)
        lw      s2, LINE_SIZE + 12(sp)
        addi    sp, sp, LINE_SIZE + 16
        ret

# Prints the format at a6 with a1 to a4.
print_line:
        begin
        mv      a0, a6
        call    printf
        j       finish

# Writes at a0 the name that table a2 has for a1, or else the number. Returns the end of the text.
append_name:
        begin
        mv      a3, a1
1:      lw      t0, 0(a2)
        lw      t1, 4(a2)
        addi    a2, a2, 8
        beqz    t0, 2f
        bne     t0, a1, 1b
        mv      a3, t1
        la      a2, name_format
        j       3f
2:      la      a2, number_format
3:      li      a1, 16
        call    snprintf
        add     s0, s0, a0
        j       finish
        string  name_format, " %s"
        string  number_format, " %d"
        words   no_names, 0, 0

# Prints the text that append_name has built at sp, and returns from the routine.
finish_line:
        addi    a1, sp, 1
        say     "%s", a1
        j       finish

print_result:
        begin
        neg     a1, a0
        la      a2, errno_names
        bltz    a0, 1f
        mv      a1, a0
        la      a2, no_names
1:      mv      a0, sp
        call    append_name
        j       finish_line

print_words:
        begin
        mv      s1, a1
        mv      s2, a2
        mv      a0, sp
1:      lw      a1, 0(s1)
        la      a2, no_names
        call    append_name
        addi    s1, s1, 4
        addi    s2, s2, -1
        bnez    s2, 1b
        j       finish_line

print_set:
        begin
        li      s1, 0
        mv      a0, sp
1:      srli    t0, s1, 3
        add     t0, t0, s0
        lbu     t0, 0(t0)
        andi    t1, s1, 7
        srl     t0, t0, t1
        andi    t0, t0, 1
        addi    s1, s1, 1
        beqz    t0, 2f
        mv      a1, s1
        la      a2, signal_names
        call    append_name
2:      li      t0, 64
        bne     s1, t0, 1b
        bne     a0, sp, finish_line
        say     "none"
        j       finish

# Describes waitid's result in a0 and `info`. Whether a core was dumped depends on the host.
print_change:
        bltz    a0, print_result
        begin
        mv      a0, sp
        lw      a1, info + SI_STATUS
        la      a2, signal_names
        call    append_name
        lw      t0, info + SI_CODE
        slli    t0, t0, 2
        la      t1, change_formats
        add     t0, t0, t1
        lw      a0, 0(t0)
        lw      a1, info + SI_STATUS
        la      t0, exited
        beq     a0, t0, 1f
        mv      a1, sp
1:      call    printf
        j       finish
        words   change_formats, no_change, exited, killed, killed, 0, stopped, continued
        string  no_change, "no change\n"
        string  exited, "exited %d\n"
        string  killed, "killed%s\n"
        string  stopped, "stopped%s\n"
        string  continued, "continued%s\n"

print_read:
        bltz    a0, print_result
        begin
        la      t0, buffer
        add     t0, t0, a0
        sb      zero, 0(t0)
        say     "[%s]", buffer
        j       finish

# A handler that prints "caught" and the signal's name.
announce:
        begin
        invoke  append_name, sp, a0, signal_names
        say     "caught%s", sp
        j       finish

# A handler for SA_SIGINFO that copies the start of the siginfo to `info`, and counts.
record:
        la      t0, info
        .irp    offset, 0, 4, 8, 12, 16, 20
        lw      t1, \offset(a1)
        sw      t1, \offset(t0)
        .endr
# A handler that only counts.
count:
        la      t0, caught
        li      t1, 1
        amoadd.w zero, t1, (t0)
        ret

sleep_for_ever:
        nap     100000
        j       sleep_for_ever

# Returns CLOCK_MONOTONIC in milliseconds.
now_ms:
        begin
        sys     clock_gettime, CLOCK_MONOTONIC, sp
        lw      t0, 0(sp)
        li      t1, 1000
        mul     s0, t0, t1
        lw      t0, 8(sp)
        li      t1, 1000000
        divu    t0, t0, t1
        add     s0, s0, t0
        j       finish

poll_word:
        begin
1:      lw      t0, 0(s0)
        bnez    t0, finish
        nap     1
        j       1b

poll_state:
        begin
        lbu     s1, 0(a1)
1:      slurp   "/proc/%d/stat", s0
        invoke  find_field, 3
        lbu     t0, 0(a0)
        beq     t0, s1, finish
        nap     1
        j       1b

# A test must never mistake an error for a pid: kill would take it for a process group.
fork_or_quit:
        begin
        call    fork
        mv      s0, a0
        bgez    a0, finish
        result
        quit    1

execute_again:
        begin
        invoke  exec, own_program, again_argv
        result
        j       finish

# Returns the length, or the error from opening the file.
read_file:
        begin
        mv      a4, a2
        mv      a3, a1
        mv      a2, a0
        mv      a0, sp
        li      a1, LINE_SIZE
        call    snprintf
        keep    s0, openat, AT_FDCWD, sp
        la      s1, buffer
        sb      zero, 0(s1)
        bltz    s0, finish
1:      la      a2, buffer + BUFFER_SIZE - 1
        sub     a2, a2, s1
        sys     read, s0, s1, a2
        blez    a0, 2f
        add     s1, s1, a0
        j       1b
2:      sb      zero, 0(s1)
        sys     close, s0
        la      t0, buffer
        sub     s0, s1, t0
        j       finish

find_field:
        mv      t1, a0
        la      a0, buffer
1:      addi    t1, t1, -1
        beqz    t1, 3f
2:      lbu     t0, 0(a0)
        beqz    t0, 3f
        addi    a0, a0, 1
        li      t2, ' '
        bne     t0, t2, 2b
        j       1b
3:      ret

print_matching_line:
        begin
        la      s1, buffer
        li      t4, '\n'
1:      mv      t0, s0                  # does the line at s1 start with the prefix?
        mv      t1, s1
2:      lbu     t2, 0(t0)
        lbu     t3, 0(t1)
        addi    t0, t0, 1
        addi    t1, t1, 1
        beqz    t2, 4f
        beq     t2, t3, 2b
3:      lbu     t3, 0(s1)               # no: find the next line
        addi    s1, s1, 1
        beq     t3, t4, 1b
        bnez    t3, 3b
        say     "no such line"
        j       finish
4:      mv      a2, s1                  # yes: find its end
5:      lbu     t3, 0(a2)
        addi    a2, a2, 1
        beqz    t3, 6f
        bne     t3, t4, 5b
6:      sub     a2, a2, s1
        sys     write, 1, s1, a2
        j       finish

make_test_directory:
        begin
        sys     getpid
        invoke  snprintf, sp, LINE_SIZE, test_directory, a0
        sys     mkdirat, AT_FDCWD, sp, 0777
        bnez    a0, 1f
        sys     chdir, sp
        beqz    a0, finish
1:      result
        quit    1

remove_test_directory:
        begin
        sys     getpid
        invoke  snprintf, sp, LINE_SIZE, test_directory, a0
        try     unlinkat, AT_FDCWD, sp, AT_REMOVEDIR
        j       finish
