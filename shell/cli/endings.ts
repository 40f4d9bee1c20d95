/** What ends a command from outside the machine: a signal, a reader that has gone, or the host's memory. */
import { writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { ExitStatus } from '../session/batch';
import type { RecordingOptions } from '../session/recorders';
import { DEFAULT_MEMORY, DEFAULT_SWAP, type MachineSettings } from '../session/session';

const STOPPING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const MEBIBYTE = 2 ** 20;
const MOST_FOR_TABLES = 768 * MEBIBYTE;
/** The debugger keeps several copies of a machine. */
const MOST_MACHINES = 4;
const LARGE_HEAP = 20 * MEBIBYTE;
const LOOK_EVERY_MS = 100;
const STDERR = 2;

/** A signal that nobody catches ends Node at once, however busy it is. So one is caught only for the files' sake. */
export function finishFilesFirst({ events, trace }: RecordingOptions, finish: () => void): void {
  if (!events && !trace) return;
  process.once('exit', finish);
  for (const name of STOPPING_SIGNALS) {
    process.once(name, () => {
      finish();
      // A screen that is open has a listener too, which restores the terminal before it ends.
      if (process.listenerCount(name) === 0) process.kill(process.pid, name);
    });
  }
}

/** A reader such as `head` may stop listening. */
export function printResult(text: string): void {
  process.stdout.once('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit(ExitStatus.OUTPUT_CLOSED);
    writeSync(STDERR, `orrery: cannot write the output: ${error.message}\n`);
    process.exit(1);
  });
  process.stdout.write(text);
}

/**
 * Descriptors, areas, timers and shell variables are JavaScript objects, outside the machine's memory. Each has a
 * limit, but thousands of processes that all reach theirs would still fill the host.
 */
export function watchHostMemory({ memory = DEFAULT_MEMORY, swap = DEFAULT_SWAP }: MachineSettings): void {
  const isOver = ({ heapUsed, arrayBuffers }: NodeJS.MemoryUsage): boolean =>
    heapUsed + Math.max(0, arrayBuffers - MOST_MACHINES * (memory + swap)) > MOST_FOR_TABLES;
  let isGarbageLimited = false;
  setInterval(() => {
    const usage = process.memoryUsage();
    if (!isGarbageLimited && usage.heapUsed > LARGE_HEAP) {
      limitGarbage();
      isGarbageLimited = true;
    }
    if (!isOver(usage)) return;
    collectGarbage();
    if (!isOver(process.memoryUsage())) return;
    const message = `orrery: stopped: the programs hold more than ${MOST_FOR_TABLES / MEBIBYTE} MiB of the host's memory\n`;
    // This listener is the last, so the terminal has been restored by the time that it prints.
    process.on('exit', () => writeSync(STDERR, message));
    process.exit(ExitStatus.OUT_OF_TIME);
  }, LOOK_EVERY_MS).unref();
}

/**
 * V8 lets garbage grow to three times the live heap, which with thousands of tasks is most of the memory used.
 * Changing a flag makes it refuse cached bytecode, Node's own included, so this waits until the heap is large.
 */
function limitGarbage(): void {
  setV8Flag('--heap-growing-percent=50');
}

function setV8Flag(flag: string): void {
  // Loading it is too slow for every start.
  const { setFlagsFromString }: typeof import('node:v8') = createRequire(import.meta.url)('node:v8');
  setFlagsFromString(flag);
}

function collectGarbage(): void {
  setV8Flag('--expose-gc');
  // Dead buffers are given back in the background, and the second collection waits for that.
  runInNewContext('gc(); gc()');
}
