/**
 * How the interactive shell feels: `npm run build && npx tsx tests/bench/terminal.ts`. It needs tmux and
 * Linux's /proc. It exits with 1 if a figure misses its target.
 */
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { PassThrough } from 'node:stream';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Terminal } from '../oracle/support/tmux';
import { report } from './report';

const SIZES = [
  [80, 24],
  [160, 50],
];
const SPINNERS = 'for i in $(seq 100); do spin & done';

function percentile(values: readonly number[], part: number): number {
  return values.toSorted((left, right) => left - right)[Math.ceil(values.length * part) - 1];
}

async function timeToPrompt(): Promise<number> {
  const start = performance.now();
  const terminal = new Terminal();
  try {
    await terminal.waitFor(/^orrery\$/m);
    return performance.now() - start;
  } finally {
    terminal.close();
  }
}

/** From asking tmux to press a key until tmux has the output that shows it. */
async function echoTimes(terminal: Terminal): Promise<number[]> {
  const client = spawn('tmux', ['-u', '-S', terminal.socket, '-C', 'attach', '-f', 'ignore-size']);
  let output = '';
  client.stdout.setEncoding('utf8').on('data', (text) => {
    output += text;
  });
  await setTimeout(500);
  const times: number[] = [];
  for (let index = 0; index < 300; index++) {
    const typed = 'qxz'.repeat(10).slice(0, 1 + (index % 30));
    if (typed.length === 1) client.stdin.write('send-keys C-u\n');
    // An uneven rhythm, so that keys fall at every point of a frame.
    await setTimeout(20 + ((index * 37) % 60));
    output = '';
    const start = performance.now();
    client.stdin.write(`send-keys ${typed.at(-1)}\n`);
    // tmux passes output on in pieces, each on a line of its own.
    while (!output.replace(/\n%output %\d+ /g, '').includes(`orrery$ ${typed}`))
      await once(client.stdout, 'data', { signal: AbortSignal.timeout(10_000) });
    times.push(performance.now() - start);
  }
  client.stdin.end();
  return times;
}

/** In percent of one core. */
async function hostCpu({ pid }: Terminal, seconds: number): Promise<number> {
  const hundredths = (): number => {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return Number(fields[11]) + Number(fields[12]);
  };
  await setTimeout(3000);
  const before = hundredths();
  await setTimeout(seconds * 1000);
  return (hundredths() - before) / seconds;
}

async function measureSession(width: number, height: number): Promise<void> {
  const terminal = new Terminal({ width, height });
  try {
    await terminal.waitFor(/^orrery\$/m);
    report(`${width}x${height}: host CPU, idle`, await hostCpu(terminal, 5), '%', 3);
    await terminal.enter('sleep 1000 &', /^\[1\]/m);
    report(`${width}x${height}: host CPU, with a job asleep`, await hostCpu(terminal, 5), '%', 3);
    await terminal.enter(SPINNERS, /^\[101\] \d+.*\norrery\$/m);
    const p95 = percentile(await echoTimes(terminal), 0.95);
    report(`${width}x${height}: key to echo with 100 spinners, 95th percentile`, p95, 'ms', 50);
  } finally {
    terminal.close();
  }
}

/** Draws through Ink at 120x40, going round the views while jobs run and come and go. */
async function heapGrowth(frames: number): Promise<number> {
  process.env.NODE_ENV = 'production';
  setFlagsFromString('--expose-gc');
  const collectGarbage: () => void = runInNewContext('gc');
  const { HostTerminal } = await import('../../shell/ui/host/terminal');
  const { Workbench } = await import('../../shell/ui/workbench');
  const input = Object.assign(new PassThrough(), { isTTY: true, setRawMode() {}, ref() {}, unref() {} });
  let drawn = 0;
  const output = Object.assign(new EventEmitter(), { columns: 120, rows: 40, write: () => drawn++ });
  const terminal = new HostTerminal(input as unknown as NodeJS.ReadStream, output);
  const workbench = new Workbench({ folder: tmpdir() }, terminal);
  const ended = terminal.show(workbench);
  input.write('spin & nice spin & while :; do echo $((++n)); sleep 0.02; done\r');

  const heapAfter = async (count: number): Promise<number> => {
    for (const end = drawn + count; drawn < end; await setImmediate()) {
      if (drawn % 50 === 0) input.write('\x14');
      terminal.redraw(0);
    }
    // Buffers are freed some time after the collection that finds them, and the machine runs on meanwhile.
    collectGarbage();
    await setTimeout(100);
    collectGarbage();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const before = await heapAfter(500);
  const growth = (await heapAfter(frames)) - before;
  terminal.finish(0);
  await ended;
  workbench.close();
  return growth / 1e6;
}

const starts: number[] = [];
while (starts.length < 5) starts.push(await timeToPrompt());
report('start to first prompt, median of 5', percentile(starts, 0.5), 'ms', 1000);
for (const [width, height] of SIZES) await measureSession(width, height);
report('heap growth over 10,000 changing frames', await heapGrowth(10_000), 'MB', 10);
