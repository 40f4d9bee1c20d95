/** Programs and scripts that try to keep the host busy, or to fill its memory, meet a limit instead. */
import { expect, it } from 'vitest';
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import { assembleOrThrow, bootElf, bootScript, runScript } from '../support/machine';

const call = (name: string, ...args: (string | number)[]) =>
  [...args.map((value, index) => `la a${index}, ${value}`), `li a7, SYS_${name}`, 'ecall'].join('\n');
const SIZE = 8 << 20;

// Uncharged, a round costs a few hundred cycles, and thousands would fit.
it.each([
  ['ftruncate64', `${call('ftruncate64', 3, 0, 0)}\n${call('ftruncate64', 3, SIZE, 0)}`],
  ['pwrite64', `${call('ftruncate64', 3, 0, 0)}\n${call('pwrite64', 3, 'path', 1, SIZE, 0)}`],
  ['mmap2', call('mmap2', 0x20000000, SIZE, 'PROT_READ', 'MAP_PRIVATE | MAP_FIXED', 3, 0)],
  ['execve', call('execve', 'path', 0, 0)],
])('%s of megabytes takes simulated time', (name, round) => {
  const source = `main: ${call('openat', -100, 'path', 'O_RDWR | O_CREAT', 0o777)}
    ${call('ftruncate64', 3, SIZE, 0)}
    1: ${round}
    j 1b
    path: .string "/tmp/f"`;
  const machine = bootElf(assembleOrThrow(source), { maxCycles: CYCLES_PER_SECOND / 10 });
  let count = 0;
  machine.kernel.events.on('syscall', (event) => {
    if (event.name === name) count++;
  });
  expect(machine.finish().status).toBe(124);
  expect(count).toBeGreaterThan(2);
  expect(count).toBeLessThan(20);
});

const doubling = Array.from({ length: 30 }, (_, at) => `v${at}=v${at + 1}+v${at + 1}`);

it.each([
  ['x=a; while :; do x=$x$x; done', 'at most 16 Mi characters'],
  [`x=$(printf %05000d 0); : \${x//0/$x}`, 'at most 16 Mi characters'],
  ['printf %400000000d 1', 'at most 16 Mi characters'],
  ['IFS=0; x=0; for i in {1..21}; do x=$x$x; done; : $x', 'at most 500000 words'],
  [`${doubling.join('\n')}\necho $((v0))`, 'refers to too many others'],
  ['x=$(printf %0200d 0); case $x in *0*0*0*0*0*0*0*0*0*1) ;; esac', 'takes too long to match'],
  ['f() { f; }; f', 'maximum nesting level'],
  ['printf ".rept 999999\\nnop\\n.endr\\n" > /tmp/a.s; /tmp/a.s', 'limit of 100000 statements'],
  ['head -c 600000 /dev/zero > /tmp/a.s; /tmp/a.s', 'at most 512 KiB'],
])('script %# ends with an error', (script, message) => {
  const { status, stderr } = runScript(script);
  expect(stderr).toContain(message);
  expect(status).not.toBe(0);
});

it('a loop over a large value reaches the limit of cycles in few rounds', () => {
  const { status, stdout } = runScript('x=$(printf %0100000d 0); while echo; do : "$x"; done', {
    maxCycles: CYCLES_PER_SECOND / 5,
  });
  expect(status).toBe(124);
  expect(stdout.length).toBeGreaterThan(2);
  expect(stdout.length).toBeLessThan(20);
});

it('fork works again once a full table of pids has room', () => {
  const machine = bootScript('sleep .1\nwhile :; do sleep 1 & done\nwait\n(echo again)\nexit');
  machine.advance(50);
  Object.assign(machine.kernel.tasks, { lastPid: 299, pidMax: 304 });
  const { stdout, stderr } = machine.finish();
  expect(stderr).toContain('fork: Resource temporarily unavailable');
  expect(stdout).toBe('again\n');
});
