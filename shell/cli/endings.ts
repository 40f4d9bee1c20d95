/** What ends a command from outside the machine: a signal, or a reader that has gone. */
import { writeSync } from 'node:fs';
import { ExitStatus } from '../session/batch';
import type { RecordingOptions } from '../session/recorders';

const STOPPING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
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
