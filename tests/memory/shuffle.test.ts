/**
 * A family of processes writes, checks, forks, pages out and suspends at random, on a machine that is far too small.
 * Each knows what every one of its pages must hold, so a page that is lost, stale or another's is seen. SHUFFLE=N tries N seeds.
 */
import { expect, test } from 'vitest';
import { brokenInvariants } from '../support/invariants';
import { bootGuest, MIB } from './support';

const program = (seed: number) => `
        .equ    PAGES, 300
main:   li      s1, ${seed}
        li      s4, 3                   # forks that are left to this line of the family
        li      s5, 700                 # turns that are left
turn:   li      t0, 1664525
        mul     s1, s1, t0
        addi    s1, s1, 1013
        srli    t1, s1, 8
        li      t0, PAGES
        remu    t1, t1, t0
        li      t2, 1 << 27             # mostly it goes on to the next page
        and     t2, t2, s1
        srli    t0, s1, 25
        andi    t0, t0, 3
        or      t2, t2, t0
        beqz    t2, 1f
        addi    t1, s6, 1
        li      t0, PAGES
        remu    t1, t1, t0
1:      mv      s6, t1
        slli    t0, s6, 12
        la      s2, pages
        add     s2, s2, t0
        slli    t0, s6, 2
        la      s3, expected
        add     s3, s3, t0
        lw      t0, 0(s2)
        lw      t1, 0(s3)
        beq     t0, t1, 2f
        say     "page %d is wrong", s6
2:      srli    s7, s1, 28
        li      t0, 11
        bltu    s7, t0, store
        beq     s7, t0, through_kernel
        li      t0, 13
        bltu    s7, t0, next
        beq     s7, t0, page_out
        andi    t0, s1, 0x700
        bnez    t0, next
        andi    t0, s7, 1
        bnez    t0, split
        sys     suspend, 0, 30
        j       next
split:  beqz    s4, next
        addi    s4, s4, -1
        call    fork
        add     s1, s1, a0
        j       next
page_out:
        sys     madvise, s2, PAGE, MADV_PAGEOUT
        j       next
through_kernel:
        sys     madvise, s2, PAGE, MADV_PAGEOUT
        sys     getresuid, s2, scratch, s3
        j       next
store:  sw      s1, 0(s2)
        sw      s1, 0(s3)
next:   addi    s5, s5, -1
        bnez    s5, turn
3:      invoke  wait, 0
        bgtz    a0, 3b
        quit
        .bss
        .balign PAGE
pages:  .zero   (PAGES + 1) * PAGE
expected: .zero PAGES * 4`;

test.each(Array.from({ length: Number(process.env.SHUFFLE ?? 2) }, (_, seed) => seed))('seed %d', (seed) => {
  const options = {
    seed,
    memory: 2 * MIB,
    cpus: seed % 2 === 0 ? 1 : 4,
    preempt: seed % 4 > 1,
    maxCycles: 6e9,
  };
  const machine = bootGuest(program(seed), options);
  const { kernel } = machine;
  kernel.swapper.loadControl.isEnabled = seed % 3 < 2;
  kernel.disk.queue.order = seed % 5 < 3 ? 'fifo' : 'elevator';
  for (let slice = 0; slice < 20; slice++) {
    machine.advance(500);
    expect(brokenInvariants(kernel)).toEqual([]);
  }
  expect(machine.finish()).toMatchObject({ output: '', status: 0 });
  expect(kernel.memory.counters.scanned).toBeGreaterThan(kernel.memory.frames.total);
});
