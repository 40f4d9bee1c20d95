/** Writes endless programs of random instructions, which fault, rewrite themselves and remap their memory. */
import type { FORMATS } from '../../cpu/isa/formats';
import { INSTRUCTIONS } from '../../cpu/isa/instructions';
import { SeededRandom } from '../../cpu/random';

/** More than a page of code. */
const PIECES = 700;
/** s0 points into the arena, and sp is left alone. */
const REGISTERS = ['zero', 'ra', 't0', 't1', 't2', 'a0', 'a1', 'a2', 'a3', 's2', 't6'];
export const EDGES = [0, 1, -1, 2, 31, 32, 0x7fffffff, -0x80000000, 0xff, 0x8000];
const ARENA = 0x40000000;
/** Where a handler finds the interrupted pc in its third argument. */
const SAVED_PC = 160;

export const named = (...formats: (keyof typeof FORMATS)[]) =>
  INSTRUCTIONS.filter(({ format, extension }) => formats.includes(format) && extension !== 'privileged').map(
    ({ mnemonic }) => mnemonic,
  );

export function randomCode(seed: number): string {
  const random = new SeededRandom(seed);
  const below = (limit: number) => random.next() % limit;
  const choose = <Item>(items: readonly Item[]) => items[below(items.length)];
  const r = () => choose(REGISTERS);
  const near = (index: number) => `p${Math.min(PIECES - 1, Math.max(0, index + below(24) - 8))}`;
  const anywhere = () => `p${below(PIECES)}`;
  // s0 is at the boundary of two pages, so some of these straddle it.
  const place = () => `${choose([4 * below(16), -4 * below(16), below(8) - 4, below(4096) - 2048])}(s0)`;
  const call = (name: string, ...args: (string | number)[]) =>
    [...args.map((value, index) => `li a${index}, ${value}`), `li a7, SYS_${name}`, 'ecall'].join('\n');
  const arenaPage = () => ARENA + 4096 * below(2);

  const common: ((index: number) => string)[] = [
    () => `${choose(named('register'))} ${r()}, ${r()}, ${r()}`,
    () => `${choose(named('register'))} ${r()}, ${r()}, ${r()}`,
    () => `${choose(named('immediate'))} ${r()}, ${r()}, ${below(4096) - 2048}`,
    () => `${choose(named('shift'))} ${r()}, ${r()}, ${below(32)}`,
    () => `${choose(named('upper'))} ${r()}, ${below(2 ** 20)}`,
    () => `li ${r()}, ${choose(EDGES)}`,
    () => `${choose(['lb', 'lbu', 'lh', 'lhu', 'lw'])} ${r()}, ${place()}`,
    () => `${choose(named('store'))} ${r()}, ${place()}`,
    (index) => `${choose(named('branch'))} ${r()}, ${r()}, ${near(index)}`,
    () => `li s3, ${1 + below(9)}\n1: add t0, t0, ${r()}\n sw t0, ${place()}\n addi s3, s3, -1\n bnez s3, 1b`,
  ];
  const rare: ((index: number) => string)[] = [
    () => `jal ${r()}, ${anywhere()}`,
    () => `la t0, ${anywhere()}\n jalr ${r()}, ${choose([0, 0, 1, 2, 4])}(t0)`,
    () => `${choose(named('atomic'))} ${r()}, ${r()}, (s0)`,
    () => `lr.w t0, (s0)\n sw t1, ${choose([0, 4])}(s0)\n sc.w t2, t0, (s0)`,
    (index) => `cmp ${r()}, ${r()}\n ${choose(named('conditionBranch'))} ${near(index)}`,
    () => `${choose(['rdcycle', 'rdinstret'])} ${r()}`,
    () => `${choose(['lw', 'sw'])} ${r()}, ${below(64)}(${r()})`,
    () => choose(['fence', 'fence.i', 'ebreak', '.word 0', 'sret']),
  ];
  const drastic: (() => string)[] = [
    // Makes the next instruction but one an `addi t1, t1, N`, where N is what t2 happens to hold.
    // A page that keeps changing is seldom translated, so most seeds do without.
    () =>
      seed % 3 > 0
        ? 'nop'
        : 'slli t0, t2, 20\n li t6, 0x30313\n or t0, t0, t6\n la t6, 1f\n sw t0, (t6)\n nop\n1: nop',
    () => call('mprotect', arenaPage(), 4096, choose([1, 3, 3, 3, 3])),
    () => call('mmap2', arenaPage(), 4096, 3, 'MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED', -1, 0),
    () => call('sched_yield'),
  ];
  const piece = (index: number) => choose(below(8) > 0 ? common : below(8) > 0 ? rare : drastic)(index);

  return `
main:   la a0, p0
        srli a0, a0, 12
        slli a0, a0, 12
        la a1, end
        sub a1, a1, a0
        li a2, 7
        li a7, SYS_mprotect
        ecall
        ${call('mmap2', ARENA, 8192, 3, 'MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED', -1, 0)}
        ${['ILL', 'TRAP', 'BUS', 'FPE', 'SEGV', 'ALRM']
          .map((name) => `li a0, SIG${name}\n la a1, action\n li a2, 0\n li a3, 8\n ${call('rt_sigaction')}`)
          .join('\n')}
        call fork
        la a1, often
        li a2, 0
        ${call('setitimer', 'ITIMER_REAL')}
        la a0, begin
        call thread_create
begin:  li s0, ${ARENA + 4096}
${Array.from({ length: PIECES }, (_, index) => `p${index}: ${piece(index)}`).join('\n')}
        j begin
end:

# Resumes at a place that depends on the time, which ends both faults and endless loops.
scatter: rdcycle t0
        andi t0, t0, 63 * 4
        la t1, places
        add t1, t1, t0
        lw t1, (t1)
        sw t1, ${SAVED_PC}(a2)
        li t1, ${ARENA + 4096}
        sw t1, ${SAVED_PC + 4 * 8}(a2)
        ret
        .data
action: .word scatter, 0, 0, 0, 0
often:  .word 0, 200, 0, 200
places: .word ${Array.from({ length: 64 }, anywhere).join(', ')}`;
}
