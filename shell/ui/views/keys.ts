/** The keys, as a view of their own. */
import { columns, type Hint, type Size } from '../text/layout';
import { type Line, line, styled } from '../text/line';
import { theme } from '../text/theme';
import { type Picture, type Scene, scrolled, type View } from './view';

const ANYWHERE: readonly Hint[] = [
  ['^T', 'next view (Shift-Tab: back)'],
  ['F2…F8', 'a view by its place'],
  ['^O', 'open the view, or close it'],
  ['^X', 'hide or show the views'],
  ['^S', 'pause or resume'],
  ['Shift-←/→', 'slower, faster'],
  ['Shift-↑/↓', 'zoom the timeline in, out'],
  ['^G', 'debug what is running'],
  ['F1', 'these keys'],
];

const IN_SHELL: readonly Hint[] = [
  ['Tab', 'complete a command or a file'],
  ['↑/↓ ^R', 'recall, search the history'],
  ['PgUp PgDn', 'scroll back (or Alt-↑/↓)'],
  ['^A ^E', 'start, end of the line'],
  ['^W ^U ^K', 'cut a word, to start, to end'],
  ['^L', 'clear the screen'],
  ['^C ^Z', 'end, stop the job'],
  ['^D', 'end of input; leave Orrery'],
];

const IN_VIEW: readonly Hint[] = [
  ['←/→ 1…7', 'another view'],
  ['↑/↓', 'choose a task, or scroll'],
  ['Enter', 'its control block'],
  ['e', 'its events'],
  ['d', 'debug it'],
  ['/', 'filter events by pid or kind'],
  ['m', 'the next state model'],
  ['+ -', 'zoom the timeline'],
  ['Space', 'pause or resume'],
  ['.', 'pause, and take one step'],
  ['< >', 'slower, faster'],
  ['q Esc', 'back to the shell'],
];

export const KEYS: View = { title: 'Keys', hints: [], render };

function render(scene: Scene, size: Size): Picture {
  const parts = [
    [...section('Anywhere', ANYWHERE), [], ...section('In the shell', IN_SHELL)],
    section('In an open view', IN_VIEW),
  ];
  const lines = columns(parts.map((part) => ({ lines: part, width: Math.min(48, size.width >> 1) })));
  return { ...scrolled(lines, scene, size), caption: styled('^T means Ctrl-T', theme.faint) };
}

function section(title: string, keys: readonly Hint[]): Line[] {
  return [
    line(' ', styled(title, theme.title)),
    ...keys.map(([key, action]) => line(' ', styled(key.padEnd(10), theme.key), action)),
  ];
}
