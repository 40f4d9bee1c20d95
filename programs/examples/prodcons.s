# A producer and a consumer share a bounded buffer
#
# One semaphore counts the free slots and another the full ones. The consumer is slow, so the
# producer runs ahead until the buffer is full, and then sleeps. With one thread on each side no
# slot is ever used by both at once, so no mutex is needed.
#
# Try: prodcons
#      Make SLOTS 1, or move the sleep to the producer.

        .equ    SLOTS, 4
        .equ    ITEMS, 10

        .globl  main
        .text
main:
        la      a0, producer
        call    thread_create
        mv      s0, a0
        la      a0, consumer
        call    thread_create
        call    thread_join
        mv      a1, a0                  # the consumer's result
        la      a0, total
        call    printf
        mv      a0, s0
        call    thread_join
        li      a0, 0
        call    exit

producer:
        li      s0, 1                   # the item
produce:
        la      a0, free_slots
        call    sem_wait
        call    find_slot
        sw      s0, 0(a0)
        la      a0, produced
        mv      a1, s0
        call    printf
        la      a0, full_slots
        call    sem_post
        addi    s0, s0, 1
        li      t0, ITEMS
        ble     s0, t0, produce
        call    thread_exit

consumer:
        li      s0, 1
        li      s1, 0                   # the sum
consume:
        li      a0, 100
        call    sleep_ms
        la      a0, full_slots
        call    sem_wait
        call    find_slot
        lw      a1, 0(a0)
        add     s1, s1, a1
        la      a0, consumed
        call    printf
        la      a0, free_slots
        call    sem_post
        addi    s0, s0, 1
        li      t0, ITEMS
        ble     s0, t0, consume
        mv      a0, s1
        call    thread_exit

# Returns the address of the slot for item number s0. The buffer is a ring.
find_slot:
        li      t0, SLOTS
        remu    t0, s0, t0
        slli    t0, t0, 2
        la      a0, buffer
        add     a0, a0, t0
        ret

        .section .rodata
produced:   .string "produced %d\n"
consumed:   .string "             consumed %d\n"
total:      .string "sum %d\n"

        .data
        .balign 4
free_slots: .word   SLOTS
full_slots: .word   0
buffer:     .zero   4 * SLOTS
