/**
 * The CPU and the kernel, as whole processes beside qemu-riscv32: `npm run build && npx tsx tests/bench/speed.ts`.
 * It needs Debian's qemu-user, gcc and gcc-riscv64-unknown-elf. It exits with 1 if a figure misses its target.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gnu, TARGET } from '../oracle/support/gnu';
import { report } from './report';

const ORRERY = fileURLToPath(new URL('../../dist/orrery.cjs', import.meta.url));
const PROGRAMS = fileURLToPath(new URL('programs', import.meta.url));
const PRINT_MEMORY = `data:text/javascript,process.on('exit', () => {
  gc();
  console.error(process.resourceUsage().maxRSS * 1024, process.memoryUsage().heapUsed);
})`;
const scratch = mkdtempSync(join(tmpdir(), 'orrery-bench-'));

function compiled(name: string, ...flags: string[]) {
  const output = join(scratch, [name, ...flags].join(''));
  const options = ['-O2', '-ffreestanding', '-nostdlib', '-static', '-Wl,--no-relax', ...flags];
  gnu('gcc', [...TARGET, ...options, `${name}.c`, '-o', output], PROGRAMS);
  return output;
}

function assembled(name: string, ...definitions: string[]) {
  const output = join(scratch, [name, ...definitions].join(''));
  const options = definitions.flatMap((definition) => ['--defsym', definition]);
  execFileSync(process.execPath, [ORRERY, 'asm', ...options, join(PROGRAMS, `${name}.s`), '-o', output]);
  return output;
}

/** The median of several runs. */
function timed(command: string, args: string[], runs = 5) {
  let output = '';
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    output = execFileSync(command, args, { encoding: 'utf8' });
    return (performance.now() - start) / 1000;
  });
  return { seconds: times.sort((a, b) => a - b)[runs >> 1], output };
}

const orrery = (args: string[], runs?: number) => timed(process.execPath, [ORRERY, ...args], runs);

/** The peak of the whole process, and the heap that is still in use at the end. */
function megabytes(...args: string[]) {
  const { stderr, status } = spawnSync(process.execPath, [
    '--expose-gc',
    '--import',
    PRINT_MEMORY,
    ORRERY,
    ...args,
  ]);
  if (status !== 0) throw new Error(`orrery ${args.join(' ')}: status ${status}: ${stderr}`);
  const [peak, live] = String(stderr)
    .split(' ')
    .map((bytes) => Number(bytes) / 2 ** 20);
  return { peak, live };
}

/** The median of three, because a peak depends on when the garbage is collected. */
function megabytesWhenBusyFor(seconds: number) {
  const script = `spin & while true; do forkwait >/dev/null; sleep 0.1; done & sleep ${seconds}`;
  return Array.from({ length: 3 }, () => megabytes('sh', '-c', script)).sort((a, b) => a.peak - b.peak)[1];
}

function besideQemu(name: string, program: string, targets: { seconds?: number; ratio?: number } = {}) {
  const [ours, theirs] = [orrery(['run', program]), timed('qemu-riscv32', [program])];
  if (ours.output !== theirs.output)
    throw new Error(`${name}: ${ours.output} against qemu's ${theirs.output}`);
  report(name, ours.seconds, 's', targets.seconds);
  report(
    `  against qemu's ${theirs.seconds.toFixed(2)} s`,
    ours.seconds / theirs.seconds,
    'x',
    targets.ratio,
  );
}

/** `secondsFor` times a crowd in which each task gives way so many times. */
function microsecondsPerSwitch(tasks: number, switches: number, secondsFor: (rounds: number) => number) {
  return ((secondsFor(switches / tasks) - secondsFor(0)) / switches) * 1e6;
}

function switchAmong(tasks: number, sleepers = 0) {
  return microsecondsPerSwitch(tasks, 1_000_000, (rounds) => {
    const crowd = assembled('crowd', `TASKS=${tasks}`, `SLEEPERS=${sleepers}`, `ROUNDS=${rounds}`);
    return orrery(['run', '--memory', '1G', crowd]).seconds;
  });
}

/** With a read and a write, each of a different pipe. */
function passInRingOf(tasks: number) {
  return microsecondsPerSwitch(tasks, 200_000, (rounds) => {
    const ring = assembled('ring', `TASKS=${tasks}`, `ROUNDS=${rounds}`);
    return orrery(['run', '--memory', '1G', ring], 3).seconds;
  });
}

/** What the host's caches do to a real kernel. */
function hostSwitchAmong(tasks: number) {
  const crowd = join(scratch, 'host-crowd');
  execFileSync('cc', ['-O2', '-static', join(PROGRAMS, 'crowd.c'), '-o', crowd]);
  return microsecondsPerSwitch(tasks, 200_000, (rounds) =>
    Number(timed(crowd, [String(tasks), String(rounds)], 1).output),
  );
}

try {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  besideQemu('mix.c', compiled('mix', '-DROUNDS=700'), { ratio: 3 });
  besideQemu('calls.c', compiled('calls'));
  besideQemu('table.c', compiled('table'));
  const shortMix = compiled('mix', '-DROUNDS=70');
  report(
    'a tenth of mix.c, interpreted',
    orrery(['run', '--engine', 'interpreter', shortMix], 1).seconds,
    's',
  );

  besideQemu('1,000,000 system calls', assembled('syscalls'), { seconds: 1 });
  besideQemu('200,000 switches, by sched_yield', assembled('yield'), { seconds: 1 });
  besideQemu('200,000 switches, by pipe ping-pong', assembled('pingpong'), { seconds: 1 });
  report('10,000 rounds of fork, exit and wait', orrery(['run', assembled('forks')]).seconds, 's', 1);

  const [hello, node] = [orrery(['run', 'hello'], 15), timed(process.execPath, ['-e', '0'], 15)];
  report('run hello', hello.seconds, 's');
  report(`  against ${node.seconds.toFixed(2)} s for node -e 0`, hello.seconds / node.seconds, 'x', 2.5);
  report('an idle hour', orrery(['sh', '-c', 'sleep 3600']).seconds, 's', 1);

  const crowd = assembled('crowd', 'TASKS=10000', 'ROUNDS=1');
  report('peak memory with 10,000 processes', megabytes('run', '--memory', '1G', crowd).peak, 'MB', 500);
  const [few, many, mostlyAsleep] = [switchAmong(100), switchAmong(10_000), switchAmong(100, 9900)];
  report('a switch among 10,000 processes', many, 'µs');
  report(`  against ${few.toFixed(2)} µs among 100`, many / few, 'x', 2);
  report('  if all but 100 are asleep', mostlyAsleep / few, 'x');
  const [smallRing, largeRing] = [100, 10_000].map(passInRingOf);
  report('passing a byte on in a ring of 10,000 pipes', largeRing, 'µs');
  report(`  against ${smallRing.toFixed(2)} µs in a ring of 100`, largeRing / smallRing, 'x');
  const [hostFew, hostMany] = [100, 10_000].map(hostSwitchAmong);
  report("a switch among 10,000, by the host's Linux", hostMany, 'µs');
  report(`  against ${hostFew.toFixed(2)} µs among 100`, hostMany / hostFew, 'x');

  // V8 takes the first few seconds of the host's time to compile the kernel and to size its heap.
  const [short, long] = [200, 2000].map(megabytesWhenBusyFor);
  report('peak memory in 2,000 busy simulated seconds', long.peak, 'MB');
  report(`  against ${short.peak.toFixed(0)} MB in 200`, long.peak / short.peak, 'x', 1.1);
  report(`  heap in use, against ${short.live.toFixed(1)} MB`, long.live, 'MB');
} finally {
  rmSync(scratch, { recursive: true });
}
