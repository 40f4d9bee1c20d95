/**
 * How things look. Only the terminal's own palette is used, so that text suits dark and light
 * backgrounds alike, and no meaning rests on colour alone, so that nothing is lost under NO_COLOR.
 */

export const COLORS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'] as const;
export type Color = (typeof COLORS)[number];

export interface Style {
  readonly color?: Color;
  readonly bold?: boolean;
  readonly dim?: boolean;
  readonly underline?: boolean;
  readonly inverse?: boolean;
}

export const theme = {
  plain: {},
  strong: { bold: true },
  faint: { dim: true },
  border: { dim: true },
  title: { bold: true },
  /** A key or a command that the user can type. */
  key: { color: 'cyan', bold: true },
  accent: { color: 'cyan' },
  selected: { inverse: true },
  changed: { color: 'magenta', bold: true, underline: true },
  warning: { color: 'magenta', bold: true },
  error: { color: 'red', bold: true },

  user: { color: 'green' },
  kernel: { color: 'red' },
  ready: { color: 'yellow' },
  blocked: { color: 'blue' },
  stopped: { color: 'magenta' },
  idle: { dim: true },
  userBanner: { color: 'green', bold: true, inverse: true },
  kernelBanner: { color: 'red', bold: true, inverse: true },
} as const satisfies Record<string, Style>;
