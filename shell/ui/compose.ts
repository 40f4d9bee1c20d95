/** The whole screen: the views between their rules, the shell, and the footer that names the keys. */
import { type Arrangement, openViewSize } from './arrangement';
import type { ShellPane } from './console/shell-pane';
import type { Pacer } from './pace/pacer';
import { REAL_TIME } from './pace/speeds';
import { type Panel, VIEWS } from './panel';
import { block, columns, type Hint, hints, rule, type Size } from './text/layout';
import { clip, type Line, line, styled, type Text, widthOf } from './text/line';
import type { Frame } from './text/screen';
import { theme } from './text/theme';
import { EVENTS } from './views/events';
import { seconds } from './views/format';
import { TIMELINE } from './views/timeline';
import { TOP } from './views/top';
import type { Scene, View } from './views/view';

export interface Parts {
  readonly scene: Scene;
  readonly panel: Panel;
  readonly pacer: Pacer;
  readonly shell: ShellPane;
  /** After a rewind, the machine is going over its old history again. */
  readonly isReplaying: boolean;
  /** Views that need not be drawn afresh. Those that are drawn are added. */
  readonly drawn: Map<View, Line[]>;
}

/** Where the timeline always has the top of the screen, these take turns at the side. */
export const SIDE_VIEWS = VIEWS.filter((view) => view !== TIMELINE);

export function composeOpenView(parts: Parts, size: Size): Frame {
  const { view, filterEditor } = parts.panel;
  const lines = [
    heading(view, VIEWS, size.width, status(parts)),
    ...viewLines(view, parts, openViewSize(size)),
  ];
  if (!filterEditor) return { lines: [...lines, footer(openViewHints(parts), size.width)] };
  const input = filterEditor.render(styled(' pids or kinds: ', theme.key), size.width);
  const cursor = { row: lines.length, column: input.cursor.column };
  return { lines: [...lines, input.lines[input.cursor.row]], cursor };
}

export function composeShell(parts: Parts, { upper, shell, side }: Arrangement, { width }: Size): Frame {
  const { view } = parts.panel;
  const first = side ? TIMELINE : view;
  const above = upper
    ? [heading(first, side ? [TIMELINE] : VIEWS, width, status(parts)), ...viewLines(first, parts, upper)]
    : [rule(width, 'Orrery', status(parts))];
  const { lines, cursor } = parts.shell.render(shell);
  const shellLines = block(lines, shell);
  const middle = side
    ? besideShell(shellLines, shell.width, view === TIMELINE ? TOP : view, parts, side)
    : shellLines;
  return {
    lines: [...above, ...middle, footer(shellHints(parts), width)],
    cursor: cursor && { row: above.length + cursor.row, column: cursor.column },
  };
}

function besideShell(shell: readonly Line[], width: number, view: View, parts: Parts, size: Size): Line[] {
  const lines = [heading(view, SIDE_VIEWS, size.width, ''), ...viewLines(view, parts, size)];
  const edge = lines.map((_, row) =>
    styled(row === 0 ? '╭' : row === lines.length - 1 ? '╰' : '│', theme.border),
  );
  return columns([
    { lines: shell, width },
    { lines: edge, width: 1 },
    { lines, width: size.width },
  ]);
}

function viewLines(view: View, { scene, drawn }: Parts, size: Size): Line[] {
  const lines = drawn.get(view) ?? drawView(view, scene, size);
  drawn.set(view, lines);
  return lines;
}

/** The view, and the rule below it. */
function drawView(view: View, scene: Scene, size: Size): Line[] {
  const { lines, caption = '', hidden = 0 } = view.render(scene, size);
  const note = hidden > 0 && view !== EVENTS ? `+${hidden} more` : '';
  const title = clip(line(caption), size.width - widthOf(note) - (note ? 7 : 4));
  return [...block(lines, size), rule(size.width, title, note)];
}

/** Names every view if there is room, and otherwise the one that is shown. */
function heading(shown: View, views: readonly View[], width: number, note: Text): Line {
  const tab = (view: View): Line =>
    view === shown
      ? styled(` ${view.title} `, { ...theme.selected, bold: true })
      : styled(` ${view.title} `, theme.faint);
  const tabs = views.flatMap(tab);
  const fits = views.includes(shown) && widthOf(tabs) + widthOf(note) + 4 <= width;
  const left = line(styled('─', theme.border), fits ? tabs : tab(shown));
  return line(left, rule(width - widthOf(left), '', note));
}

function status({ scene, pacer, isReplaying }: Parts): Line {
  const { speed, paused, achieved } = pacer;
  const { now } = scene.kernel.machine;
  const decimals = speed.unit === 'steps' ? 7 : speed.rate < REAL_TIME.rate || paused ? 3 : 1;
  const clock = styled(`${seconds(now, decimals)} s `, theme.faint);
  if (paused) return line(clock, styled('PAUSED', { ...theme.warning, inverse: true }));
  if (isReplaying) return line(clock, styled('replaying', theme.warning));
  const isBehind = speed === REAL_TIME && achieved < 0.9;
  const ratio = `${Number(achieved.toPrecision(achieved < 1 ? 1 : 2))}×`;
  const name =
    scene.isIdle || (speed.rate !== Infinity && !isBehind)
      ? speed.name
      : `${isBehind ? 'at' : speed.name} ${ratio}`;
  return line(clock, styled(name, speed === REAL_TIME ? theme.plain : theme.warning));
}

function footer(all: readonly Hint[], width: number): Line {
  return line(' ', hints(all, width - 1));
}

function shellHints({ pacer, panel, shell }: Parts): Hint[] {
  if (shell.isScrolled)
    return [
      ['PgUp PgDn', 'scroll'],
      ['Esc', 'back to the prompt'],
    ];
  return [
    ['^T', 'views'],
    ['^O', 'open'],
    ['^S', pacer.paused ? 'resume' : 'pause'],
    ['Shift-←/→', 'speed'],
    ['^G', 'debug'],
    ['PgUp', 'scroll'],
    ['F1', 'keys'],
    ['Shift-↑/↓', 'zoom'],
    ['^X', panel.isHidden ? 'show views' : 'hide views'],
    ['^D', 'leave'],
  ];
}

function openViewHints({ pacer, panel }: Parts): Hint[] {
  return [
    ['q', 'back'],
    ['←/→', 'view'],
    ...panel.view.hints,
    ['Space', pacer.paused ? 'resume' : 'pause'],
    ['</>', 'speed'],
    ['?', 'keys'],
    ['.', 'step'],
    ['e', 'events'],
    ['d', 'debug'],
  ];
}
