/** What the terminal shows at one moment, and a view that has all of it to itself. */
import type { Key } from './key';
import type { Size } from './layout';
import type { Line } from './line';

/** Counted from 0, at the top left. */
export interface Position {
  readonly row: number;
  readonly column: number;
}

export interface Frame {
  readonly lines: readonly Line[];
  /** Without one the cursor is hidden. */
  readonly cursor?: Position;
}

export interface FullScreen {
  /** Changes nothing. Whatever lies outside `size` is cut off. */
  render(size: Size): Frame;
  /** The screen is drawn again after each key. */
  handleKey(key: Key): void;
}

/** What a full-screen view can ask of the application that shows it. */
export interface ScreenHost {
  /** For a change that no key caused. Calls are merged, so it may be called often. */
  redraw(): void;
  /** Goes back to the shell, which gets any keys that were typed ahead. */
  close(typedAhead?: readonly Key[]): void;
}
