/**
 * An endless loop in a user's policy would freeze Orrery, Ctrl-C included. A second thread watches
 * for a call that does not return, and breaks in through the inspector, as a debugger would.
 */
import { closeSync, writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { ExitStatus } from '../session/batch';

const LOOK_EVERY_MS = 250;
const PATIENCE_MS = 2000;
const STDERR = 2;

/** The counter goes up as each call starts and as it ends, so it is odd during one. */
const WATCHER = `
  const { workerData: counter, threadId } = require('node:worker_threads');
  let seen = 0, waited = 0;
  setInterval(() => {
    const count = Atomics.load(counter, 0);
    waited = count === seen && count & 1 ? waited + ${LOOK_EVERY_MS} : 0;
    seen = count;
    if (waited !== ${PATIENCE_MS}) return;
    const session = new (require('node:inspector').Session)();
    session.connectToMainThread();
    session.post('Runtime.evaluate', { expression: "process.emit('stuck " + threadId + "')" });
    session.disconnect();
  }, ${LOOK_EVERY_MS});
`;

export type Watched = <Result>(name: string, action: () => Result) => Result;

/** Returns a function that runs an action from this file. If the action never returns, Orrery says so and exits. */
export function startWatchdog(path: string): Watched {
  const counter = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  let running: string | undefined;
  const watcher = new Worker(WATCHER, { eval: true, workerData: counter, execArgv: [] });
  watcher.unref();
  process.on(`stuck ${watcher.threadId}`, () => {
    if (running === undefined) return;
    const message = `orrery: ${path}: ${running} did not return within ${PATIENCE_MS / 1000} s; look for an endless loop\n`;
    // This listener is the last, so the terminal has been restored by the time that it prints.
    process.on('exit', () => {
      writeSync(STDERR, message);
      // Node would go on to say that it is waiting for a debugger.
      closeSync(STDERR);
    });
    process.exit(ExitStatus.CANNOT_START);
  });
  return (name, action) => {
    running = name;
    Atomics.add(counter, 0, 1);
    try {
      return action();
    } finally {
      Atomics.add(counter, 0, 1);
      running = undefined;
    }
  };
}
