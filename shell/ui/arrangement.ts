/** Where the shell and the views go on a screen of a given size. Rules and the footer take the other rows. */
import type { Panel } from './panel';
import type { Size } from './text/layout';

export interface Arrangement {
  /** Across the top: the chosen view, or the timeline if the chosen one is at the side. */
  readonly upper?: Size;
  readonly shell: Size;
  readonly side?: Size;
}

/** Enough for the shell's 80 columns and a view beside them. */
const WIDE = 158;
const SHELL_WIDTH = 80;
const WIDEST_SIDE = 100;
const LOWEST = 18;

export function arrange({ width, height }: Size, { isHidden }: Panel, cpus: number): Arrangement {
  if (isHidden || height < LOWEST) return { shell: { width, height: Math.max(1, height - 2) } };
  const wanted = Math.round(2.5 + height * 0.2) + Math.min(cpus - 1, Math.round(height * 0.1));
  const upper = { width, height: wanted };
  const lower = height - wanted - 3;
  if (width < WIDE || height < 30) return { upper, shell: { width, height: lower } };
  const side = Math.min(WIDEST_SIDE, width - SHELL_WIDTH - 1);
  return {
    upper,
    shell: { width: width - side - 1, height: lower },
    side: { width: side, height: lower - 2 },
  };
}

/** An open view has everything but its two rules and the footer. */
export function openViewSize({ width, height }: Size): Size {
  return { width, height: Math.max(1, height - 3) };
}
