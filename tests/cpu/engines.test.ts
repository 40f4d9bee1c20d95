/** The translator gives what the interpreter gives, to the cycle. ENGINES=N tries N seeds. */
import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { SeededRandom } from '../../cpu/random';
import { assembleOrThrow, bootElf, runSource, type TestMachine } from '../support/machine';
import { EDGES, named, randomCode } from './random-code';

const CYCLES = 400_000;
const EAGER = { translateAfter: 20 };
const seeds = Array.from({ length: Number(process.env.ENGINES ?? 8) }, (_, seed) => seed);

/** Returns a function that runs on to a cycle, and says what has happened since it was last called. */
function observed({ kernel: { machine, events } }: TestMachine) {
  const seen: string[] = [];
  const jumps: number[] = [];
  events.subscribe((event) => seen.push(JSON.stringify(event)));
  return (until: number, followsCalls: boolean) => {
    for (const cpu of machine.cpus)
      cpu.afterJump = followsCalls ? () => jumps.push(cpu.pc, cpu.nextPc) : undefined;
    while (machine.run(until) === 'paused');
    return {
      cpus: machine.cpus.map(({ x, pc, psw, cycle, instret }) => ({ x: [...x], pc, psw, cycle, instret })),
      events: seen.splice(0).join('\n'),
      jumps: jumps.splice(0).join(),
    };
  };
}

const memoryOf = ({ kernel }: TestMachine) => createHash('md5').update(kernel.machine.bus.ram).digest('hex');
const translatedOn = ({ kernel }: TestMachine) => kernel.machine.active.translator?.translatedInstructions;

it.each(seeds)('random code with seed %d gives the same state and events on both engines', (seed) => {
  const elf = assembleOrThrow(randomCode(seed));
  const settings = { seed, cpus: [1, 1, 2, 4][seed % 4], trapDivide: seed % 5 === 1, memory: 2 << 20 };
  const interpreted = bootElf(elf, { ...settings, engine: 'interpreter' });
  const translated = bootElf(elf, { ...settings, ...EAGER });
  const [reference, candidate] = [interpreted, translated].map(observed);
  const random = new SeededRandom(seed);
  for (let until = 0; until < CYCLES; until += 1 + (random.next() % 20_000)) {
    const followsCalls = random.next() % 4 === 0;
    expect(candidate(until, followsCalls)).toEqual(reference(until, followsCalls));
  }
  expect(memoryOf(translated)).toBe(memoryOf(interpreted));
  expect(translatedOn(interpreted)).toBeUndefined();
  expect(translatedOn(translated)).toBeGreaterThan(100);
});

it('gives the same for every operation on every pair of edge values', () => {
  const operations = [
    ...named('register').map((name) => `${name} a0, a1, a2`),
    ...named('immediate').flatMap((name) => [-2048, -1, 0, 2047].map((imm) => `${name} a0, a1, ${imm}`)),
    ...named('shift').flatMap((name) => [0, 1, 31].map((count) => `${name} a0, a1, ${count}`)),
    ...named('branch').map((name) => `li a0, 1\n ${name} a1, a2, 1f\n li a0, 2\n1:`),
    ...['lb', 'lbu', 'lh', 'lhu'].map((name) => `${name} a0, (s1)`),
  ];
  const source = `main:  la s1, pairs
                  next:  lw a1, 0(s1)
                         lw a2, 4(s1)
                         ${operations.map((line) => `${line}\n li t0, 31\n mul s0, s0, t0\n add s0, s0, a0`).join('\n')}
                         mv a0, s0
                         call print_hex
                         addi s1, s1, 8
                         la t0, end
                         bltu s1, t0, next
                         call exit
                         .data
                  pairs: .word ${EDGES.flatMap((a) => EDGES.flatMap((b) => [a, b])).join(', ')}
                  end:`;
  const { stdout } = runSource(source, { engine: 'interpreter' });
  expect(stdout).toHaveLength(10 * EDGES.length ** 2);
  const translated = bootElf(assembleOrThrow(source), EAGER);
  expect(translated.finish().stdout).toBe(stdout);
  expect(translatedOn(translated)).toBeGreaterThan(operations.length * EDGES.length ** 2);
});

it('runs new code that is mapped where hot code was', () => {
  const { stdout } = runSource(
    `main:  li s1, 1
     map:   li a0, 0x40000000
            li a1, 4096
            li a2, PROT_READ | PROT_WRITE | PROT_EXEC
            li a3, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED
            li a4, -1
            li a5, 0
            li a7, SYS_mmap2
            ecall
            mv s0, a0
            slli t0, s1, 20
            li t1, 0x50513          # addi a0, a0, 0
            or t0, t0, t1
            sw t0, 0(s0)
            li t0, 0x8067           # ret
            sw t0, 4(s0)
            li a0, 0
            li s2, 1000
     1:     jalr s0
            addi s2, s2, -1
            bnez s2, 1b
            call print_int
            call print_newline
            addi s1, s1, 1
            li t0, 4
            blt s1, t0, map
            call exit`,
    EAGER,
  );
  expect(stdout).toBe('1000\n2000\n3000\n');
});

it.each([{ engine: 'interpreter' } as const, EAGER])('names the line of a wild jump, with %o', (engine) => {
  const source = `_start: li s0, 1000
                  again: la t0, again
                         addi s0, s0, -1
                         bnez s0, 1f
                         li t0, 64
                  1:     jr t0`;
  expect(runSource(source, engine).stderr).toMatch(
    /^test\.s:6: .*SIGSEGV: jump to .*0x00000040.*\n +6 \| 1: +jr t0\n$/,
  );
});

it('keeps running when there are more hot pages than room for translations', () => {
  // Each page loops for long enough to be translated at every visit.
  const [pages, rounds, loops] = [1100, 2, 200];
  const source = `main:  li a0, 0
                         li s1, ${rounds}
                  again: .rept ${pages}
                         li t0, ${loops}
                  1:     addi a0, a0, 1
                         addi t0, t0, -1
                         bnez t0, 1b
                         j 2f
                         .balign 4096, 0
                  2:
                         .endr
                         addi s1, s1, -1
                         beqz s1, done
                         tail again
                  done:  call print_int
                         call exit`;
  const machine = bootElf(assembleOrThrow(source), EAGER);
  const additions = pages * rounds * loops;
  expect(machine.finish().stdout).toBe(`${additions}`);
  expect(translatedOn(machine), 'two thirds of the loops').toBeGreaterThan(2 * additions);
});
