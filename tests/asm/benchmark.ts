/** Times the assembler on programs of growing size. Run it with `npx tsx tests/asm/benchmark.ts`. */
import { assemble } from '../../asm';

/** Ten lines, with labels, calls and addresses that reach across the whole program. */
function routine(index: number, count: number) {
  return `f${index}: addi sp, sp, -16   # a frame
    sw ra, 12(sp)
    la a0, f${(index * 7) % count}
    li a1, ${index * 977}
    add a2, a0, a1
    beqz a2, 1f
    call f${(index * 13) % count}
1:  lw ra, 12(sp)
    addi sp, sp, 16
    ret
`;
}

for (const lines of [100_000, 200_000, 400_000]) {
  const count = lines / 10;
  const content = Array.from({ length: count }, (_, index) => routine(index, count)).join('');
  const start = performance.now();
  if (!assemble([{ path: 'benchmark.s', content }]).ok) throw new Error('the benchmark did not assemble');
  console.log(`${lines} lines: ${((performance.now() - start) / 1000).toFixed(2)} s`);
}
