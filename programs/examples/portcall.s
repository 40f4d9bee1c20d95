# A thread visits another process's address space
#
# The bank opens a port, forks a customer, and then only sleeps in wait. The customer calls the
# port. Its own thread moves into the bank's memory, runs `deposit` there and comes back, as in TRIX
# and Clouds. Both processes have a `balance` at the same address: see whose changes.
#
# Try: portcall
#      debug portcall   follow child, catch step port_call, continue, and step

        .globl  main
        .text
main:
        la      a0, deposit
        call    port_create
        bltz    a0, no_ports
        mv      s0, a0
        call    fork
        beqz    a0, customer

        li      a0, 0
        call    wait
        la      a0, at_the_bank
        call    report
        li      a0, 0
        call    exit

customer:
        mv      a0, s0
        li      a1, 30
        call    port_call
        mv      a0, s0
        li      a1, 12
        call    port_call
        mv      a1, a0
        la      a0, answer
        call    printf
        la      a0, at_home
        call    report
        li      a0, 0
        call    exit

# Runs in the bank's memory, in whichever thread has called. Callers are let in one at a time.
deposit:
        mv      s0, ra
        la      t0, balance
        lw      s1, 0(t0)
        add     s1, s1, a0
        sw      s1, 0(t0)
        la      a0, visiting
        call    report
        mv      a0, s1
        mv      ra, s0
        ret

# Prints who is running, the words in a0, and the balance in the memory that it is in.
report:
        mv      a2, a0
        li      a7, SYS_gettid
        ecall
        mv      a1, a0
        lw      a3, balance
        la      a0, line
        tail    printf

no_ports:
        li      a0, 2
        la      a1, refusal
        call    dprintf
        li      a0, 1
        call    exit

        .section .rodata
line:           .string "thread %d, %s: balance %d\n"
visiting:       .string "visiting the bank"
at_home:        .string "back in its own memory"
at_the_bank:    .string "the bank's own"
answer:         .string "the port call returned %d\n"
refusal:        .string "portcall: cannot open a port; only Orrery's kernel has them.\n"

        .data
        .balign 4
balance:    .word   0
