/** Keeping Orrery's use of the host's memory level, and within a limit. */
import { writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { ExitStatus } from '../session/batch';
import { DEFAULT_MEMORY, DEFAULT_SWAP, type MachineSettings } from '../session/session';

const MEBIBYTE = 2 ** 20;
const MOST_FOR_TABLES = 768 * MEBIBYTE;
/** The debugger keeps several copies of a machine. */
const MOST_MACHINES = 4;
const LOOK_EVERY_MS = 100;
const STDERR = 2;

const LEAN_HEAP = [
  // V8 would let garbage grow to three times the live heap, which with thousands of tasks is most of the memory used.
  '--heap-growing-percent=50',
  // It would also double the young generation every so often, though the kernel's garbage dies at once.
  '--semi-space-growth-factor=1',
  // A young generation that small is collected sooner than other threads can be woken.
  '--no-parallel-scavenge',
].join(' ');

/**
 * Descriptors, areas, timers and shell variables are JavaScript objects, outside the machine's memory. Each has a
 * limit, but thousands of processes that all reach theirs would still fill the host.
 */
export function watchHostMemory({ memory = DEFAULT_MEMORY, swap = DEFAULT_SWAP }: MachineSettings): void {
  const isOver = (): boolean => {
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + Math.max(0, arrayBuffers - MOST_MACHINES * (memory + swap)) > MOST_FOR_TABLES;
  };
  // Changing a flag makes V8 refuse cached bytecode, Node's own included, so a short run is spared it.
  setTimeout(() => setV8Flags(LEAN_HEAP), LOOK_EVERY_MS).unref();
  setInterval(() => {
    if (!isOver()) return;
    collectGarbage();
    if (!isOver()) return;
    const message = `orrery: stopped: the programs hold more than ${MOST_FOR_TABLES / MEBIBYTE} MiB of the host's memory\n`;
    // This listener is the last, so the terminal has been restored by the time that it prints.
    process.on('exit', () => writeSync(STDERR, message));
    process.exit(ExitStatus.OUT_OF_TIME);
  }, LOOK_EVERY_MS).unref();
}

function setV8Flags(flags: string): void {
  // Loading it is too slow for every start.
  const { setFlagsFromString }: typeof import('node:v8') = createRequire(import.meta.url)('node:v8');
  setFlagsFromString(flags);
}

function collectGarbage(): void {
  setV8Flags('--expose-gc');
  // Dead buffers are given back in the background, and the second collection waits for that.
  runInNewContext('gc(); gc()');
}
