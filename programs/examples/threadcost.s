# What threads and processes cost to create and to switch
#
# "Create" makes one that only writes to its stack and to a variable, and waits for its end. "Switch"
# has two of them pass a turn back and forth on one CPU, yielding until it is theirs. Each figure is
# a mean, from the cycle counter. A user-level thread needs no mode switch. A kernel thread needs the
# kernel, and its process switch. A process needs an address space as well: page tables to build,
# pages to copy when they are written, and a change of mapping at each switch.
#
# Try: threadcost       with nothing else running, or the others' turns are counted too

        .equ    CREATIONS, 20
        .equ    TURNS, 200              # for each of the two

        .equ    NAME, 0                 # the fields of a row of `models`
        .equ    CREATE, 4               # (routine, argument) -> a handle
        .equ    JOIN, 8                 # (handle)
        .equ    YIELD, 12
        .equ    ROW_SIZE, 16

        .globl  main
        .text
main:
        call    get_cpu                 # with a CPU each, the two would never switch
        call    pin_to_cpu
        li      a0, 0
        li      a1, 4096
        li      a2, PROT_READ | PROT_WRITE
        li      a3, MAP_SHARED | MAP_ANONYMOUS
        li      a4, -1
        li      a5, 0
        li      a7, SYS_mmap
        ecall
        sw      a0, shared_page, t0
        la      a0, heading
        call    print_string

        la      a0, measure             # only a user-level thread can join or yield to another
        call    uthread_create
        li      a0, 1
        call    uthread_run
        call    exit

# s0 is the model being measured.
measure:
        la      s0, models
next_model:
        call    create_and_join         # the first time maps code and a stack, so leave it out
        li      s1, CREATIONS
        rdcycle s2
1:      call    create_and_join
        addi    s1, s1, -1
        bnez    s1, 1b
        rdcycle t0
        sub     s2, t0, s2

        sw      s0, model, t0
        la      a0, partner
        lw      t0, CREATE(s0)
        jalr    t0
        bltz    a0, failed
        mv      s1, a0
        li      a0, 0
        li      a1, 2                   # likewise the first two turns
        call    take_turns
        rdcycle s3
        li      a0, 0
        li      a1, TURNS
        call    take_turns
        rdcycle t0
        sub     s3, t0, s3
        mv      a0, s1
        lw      t0, JOIN(s0)
        jalr    t0

        la      a0, row
        lw      a1, NAME(s0)
        li      t0, CREATIONS
        divu    a2, s2, t0
        li      t0, 2 * TURNS
        divu    a3, s3, t0
        call    printf
        addi    s0, s0, ROW_SIZE
        la      t0, models_end
        bne     s0, t0, next_model
        call    uthread_exit

create_and_join:
        mv      s4, ra
        la      a0, tiny_job
        lw      t0, CREATE(s0)
        jalr    t0
        bltz    a0, failed
        lw      t0, JOIN(s0)
        jalr    t0
        mv      ra, s4
        ret

tiny_job:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      ra, variable, t0
        addi    sp, sp, 16
        ret

partner:
        lw      s0, model
        li      a0, 1
        li      a1, 2 + TURNS
        # Falls through.

# Takes a1 turns as player a0, which is 0 or 1.
take_turns:
        mv      s5, ra
        mv      s6, a0
        mv      s7, a1
        lw      s8, shared_page
        lw      s9, YIELD(s0)
        j       2f
1:      jalr    s9
2:      lw      t0, 0(s8)
        bne     t0, s6, 1b
        xori    t0, s6, 1
        sw      t0, 0(s8)
        addi    s7, s7, -1
        bnez    s7, 1b
        mv      ra, s5
        ret

process_create:
        mv      s5, ra
        mv      s6, a0
        call    fork
        mv      ra, s5
        beqz    a0, 1f
        ret
1:      jalr    s6
        li      a0, 0
        call    exit

process_join:
        li      a1, 0
        li      a2, 0
        tail    waitpid

failed:
        mv      a2, a0
        li      a0, 2
        la      a1, refusal
        call    dprintf
        li      a0, 1
        call    exit

        .section .rodata
        .balign 4
models: .word   user_thread, uthread_create, uthread_join, uthread_yield
        .word   kernel_thread, thread_create, thread_join, yield
        .word   process, process_create, process_join, yield
models_end:

user_thread:    .string "user-level thread"
kernel_thread:  .string "kernel thread"
process:        .string "process"
heading:        .string "in cycles           create   switch\n"
row:            .string "%-17s %8u %8u\n"
refusal:        .string "threadcost: cannot create one: error %d\n"

        .bss
        .balign 4
shared_page:    .zero   4
model:          .zero   4
variable:       .zero   4
