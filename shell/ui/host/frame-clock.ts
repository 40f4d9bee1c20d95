/** When to draw. Requests are merged, and with none there is no timer, so a still screen costs nothing. */

export class FrameClock {
  private count = 0;
  private drawnAt = 0;
  private dueAt = Infinity;
  private timer: NodeJS.Timeout | undefined;
  private readonly listeners = new Set<() => void>();

  readonly frameNumber = (): number => this.count;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => {
      this.listeners.delete(listener);
      clearTimeout(this.timer);
    };
  };

  /** Asks for a frame, this many milliseconds after the last one. */
  request(interval: number): void {
    if (this.drawnAt + interval >= this.dueAt) return;
    this.dueAt = this.drawnAt + interval;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.drawRequested(), Math.max(0, this.dueAt - performance.now()));
  }

  /** An extra frame, which does not move those that have been asked for. */
  drawNow(): void {
    this.count++;
    for (const listener of this.listeners) listener();
  }

  private drawRequested(): void {
    this.dueAt = Infinity;
    this.drawnAt = performance.now();
    this.drawNow();
  }
}
