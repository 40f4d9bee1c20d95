/** Apart from tmux.ts, which the benchmarks use without Vitest. */
import { onTestFinished } from 'vitest';
import { Terminal, type TerminalOptions } from './tmux';

/** Starts Orrery in a terminal that closes with the test, and waits for the screen to match `ready`. */
export async function openTerminal(ready: RegExp, options: TerminalOptions = {}): Promise<Terminal> {
  const terminal = new Terminal(options);
  onTestFinished(() => terminal.close());
  await terminal.waitFor(ready);
  return terminal;
}
