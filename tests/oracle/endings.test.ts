/** Ctrl-C and a closed pipe end every headless command quietly, and leave its files valid. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, vi } from 'vitest';
import { ORRERY } from './support/tmux';

const folder = mkdtempSync(join(tmpdir(), 'orrery-endings-'));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, 'talk.s'), 'main: li a0, 7\nli a7, 1\necall\nj main\n');
spawnSync('node', [ORRERY, 'asm', 'talk.s'], { cwd: folder });

const FILES = ['--events', 'events', '--trace', 'trace'];
const ENDLESS = [
  ['run', ...FILES, 'talk.s'],
  ['sh', ...FILES, '-c', 'yes'],
  ['debug', ...FILES, '-c', 'continue', 'talk.s'],
];

function start(args: string[]) {
  rmSync(join(folder, 'events'), { force: true });
  const child = spawn('node', [ORRERY, ...args], { cwd: folder, timeout: 30_000, killSignal: 'SIGKILL' });
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  return { child, ending: once(child, 'close').then(([code, signal]) => ({ code, signal, stderr })) };
}

function expectValidFiles() {
  const lines = readFileSync(join(folder, 'events'), 'utf8').split('\n');
  expect(lines.pop()).toBe('');
  expect(lines.map((line) => JSON.parse(line).kind)).toContain('switch');
  expect(JSON.parse(readFileSync(join(folder, 'trace'), 'utf8')).traceEvents.length).toBeGreaterThan(1);
}

it.each([...ENDLESS, ['sched', ...FILES, '-p', 'rr', 'A:0:20000', 'B:0:20000']])(
  'Ctrl-C ends %s',
  async (...args) => {
    const { child, ending } = start(args);
    child.stdout.resume();
    await vi.waitFor(() => expect(statSync(join(folder, 'events')).size).toBeGreaterThan(500_000), 20_000);
    child.kill('SIGINT');
    expect(await ending).toEqual({ code: null, signal: 'SIGINT', stderr: '' });
    expectValidFiles();
  },
);

it.each([
  ...ENDLESS,
  ['sched', ...FILES, 'A:0:3'],
  ['disasm', 'a.out'],
  ['asm', '--listing', '-o', 'b.out', 'talk.s'],
])('a closed pipe ends %s', async (...args) => {
  const { child, ending } = start(args);
  child.stdout.destroy();
  expect(await ending).toEqual({ code: 141, signal: null, stderr: '' });
  if (args.includes('--trace')) expectValidFiles();
});

it('Ctrl-C ends a run whose reader has stalled', async () => {
  const { child, ending } = start(['sh', '--trace', 'trace', '-c', 'cat /dev/zero']);
  await once(child.stdout, 'readable');
  await new Promise((resolve) => setTimeout(resolve, 500));
  child.kill('SIGINT');
  await once(child, 'exit');
  child.stdout.resume();
  expect(await ending).toEqual({ code: null, signal: 'SIGINT', stderr: '' });
  expect(JSON.parse(readFileSync(join(folder, 'trace'), 'utf8')).traceEvents.length).toBeGreaterThan(1);
});

it("a run stops when the host's memory seems to be full", () => {
  const pretence = 'data:text/javascript,process.memoryUsage=()=>({heapUsed:2**30,arrayBuffers:0})';
  const options = { encoding: 'utf8', timeout: 30_000 } as const;
  expect(spawnSync('node', ['--import', pretence, ORRERY, 'run', 'spin'], options)).toMatchObject({
    status: 124,
    stderr: expect.stringContaining("more than 768 MiB of the host's memory"),
  });
});
