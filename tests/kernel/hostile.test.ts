/** Programs and scripts that try to keep the host busy, or to fill its memory, meet a limit instead. */
import { expect, it } from 'vitest';
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import { bootScript, runScript } from '../support/machine';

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
