#!/usr/bin/env node
/** The `orrery` executable. main.ts is the command itself. */
import { runCommand } from './code-cache';

runCommand();

// V8 lets garbage grow to three times the live heap, which with thousands of tasks is most of the memory used.
// Changing a flag makes it refuse cached bytecode, Node's own included, so this waits until start-up is over.
setTimeout(
  async () => (await import('node:v8')).setFlagsFromString('--heap-growing-percent=50'),
  1500,
).unref();
