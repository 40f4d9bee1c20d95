/** Times `orrery asm` on programs of growing size: `npm run build && npx tsx tests/bench/assembler.ts`. */
import { execFileSync } from 'node:child_process';
import { devNull } from 'node:os';
import { fileURLToPath } from 'node:url';

const ORRERY = fileURLToPath(new URL('../../dist/orrery.cjs', import.meta.url));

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
  const input = Array.from({ length: count }, (_, index) => routine(index, count)).join('');
  const start = performance.now();
  execFileSync(process.execPath, [ORRERY, 'asm', '-', '-o', devNull], { input });
  console.log(`${lines} lines: ${((performance.now() - start) / 1000).toFixed(2)} s`);
}
