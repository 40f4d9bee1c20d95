/** The interactive shell without a terminal, on a wall clock that the test moves. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { KeyDecoder } from '../../shell/ui/host/key-decoder';
import { plainText } from '../../shell/ui/text/line';
import { Workbench, type WorkbenchOptions } from '../../shell/ui/workbench';

export const Keys = {
  up: '\x1b[A',
  down: '\x1b[B',
  pageUp: '\x1b[5~',
  pageDown: '\x1b[6~',
  slower: '\x1b[1;2D',
  faster: '\x1b[1;2C',
  pause: '\x13',
  openView: '\x0f',
  hideViews: '\x18',
};

export class Desk {
  readonly folder = mkdtempSync(join(tmpdir(), 'orrery-'));
  readonly workbench: Workbench;
  status: number | undefined;
  size = { width: 80, height: 24 };

  constructor(options: Partial<WorkbenchOptions> = {}) {
    vi.useFakeTimers();
    const finish = (status: number) => {
      this.status = status;
    };
    this.workbench = new Workbench(
      { ...options, folder: this.folder },
      { redraw() {}, finish, lend: (action) => action() },
    );
    this.workbench.resize(this.size);
    this.wait(0);
    onTestFinished(() => {
      this.workbench.close();
      vi.useRealTimers();
      rmSync(this.folder, { recursive: true });
    });
  }

  get kernel() {
    return this.workbench.recording.session.kernel;
  }

  get screen() {
    return this.workbench
      .render(this.size)
      .lines.map((row) => plainText(row).trimEnd())
      .join('\n');
  }

  /** Presses keys, and lets nothing else happen. */
  press(text: string) {
    for (const key of new KeyDecoder().push(text)) this.workbench.handleKey(key);
    return this.screen;
  }

  /** The fake clock counts a millisecond for each `setImmediate` in a chain, so an answer takes a few. */
  type(text: string, milliseconds = 100) {
    this.press(text);
    return this.wait(milliseconds);
  }

  wait(milliseconds: number) {
    vi.advanceTimersByTime(milliseconds);
    return this.screen;
  }
}
