/** What a stop shows: the shell's live views and the debugger's panes, drawn from the lesson's machine. */
import { CYCLES_PER_MS } from '../../cpu/clock';
import { MODELS } from '../../kernel/tasks/models';
import { modeBanner } from '../debugger/screen/banner';
import { REGISTERS_WIDTH, registersPane, statusStrip } from '../debugger/screen/cpu-panes';
import { sourcePane } from '../debugger/screen/source';
import { kernelPane } from '../debugger/screen/task-panes';
import { Points } from '../debugger/stops/points';
import { readBundled } from '../toolchain/bundled';
import { block, columns, rule, type Size } from '../ui/text/layout';
import { type Line, line, plainText, styled, wrap } from '../ui/text/line';
import { theme } from '../ui/text/theme';
import { EVENTS } from '../ui/views/events';
import { QUEUES } from '../ui/views/queues';
import { STATES } from '../ui/views/states';
import { TIMELINE } from '../ui/views/timeline';
import { TREE } from '../ui/views/tree';
import type { Scene, View } from '../ui/views/view';
import type { Exhibit } from './lesson';
import type { Stage } from './stage';

const VIEWS = { states: STATES, tree: TREE, queues: QUEUES };
/** The rows that each exhibit leaves for each of those below it. */
const LEAST_ROWS = 4;

/** At most `height` lines. Each exhibit takes what it needs, in order. */
export function drawExhibits(stage: Stage, exhibits: readonly Exhibit[], { width, height }: Size): Line[] {
  const lines: Line[] = [];
  for (const [index, exhibit] of exhibits.entries()) {
    const room = height - lines.length - LEAST_ROWS * (exhibits.length - 1 - index);
    if (room < 2) continue;
    const drawn = draw(stage, exhibit, { width, height: room }).slice(0, room);
    lines.push(...drawn.slice(0, drawn.findLastIndex((row) => plainText(row).trim() !== '') + 1));
  }
  return lines;
}

function draw(stage: Stage, exhibit: Exhibit, size: Size): Line[] {
  if (exhibit === 'cpu') return drawCpu(stage, size);
  if (exhibit === 'terminal') return drawTerminal(stage, size);
  if (exhibit === 'seven states') return drawView(stage, STATES, { model: MODELS.indexOf('7') }, size);
  if (typeof exhibit === 'string') return drawView(stage, VIEWS[exhibit], {}, size);
  if ('events' in exhibit) return drawView(stage, EVENTS, { filter: exhibit.events }, size);
  if ('source' in exhibit) return drawSource(exhibit.source, exhibit.from, size);
  const scale = exhibit.timeline.msPerCell * CYCLES_PER_MS;
  return drawView(stage, TIMELINE, { scale, shareWindow: scale * 50 }, size);
}

function drawView(
  { kernel, history, log }: Stage,
  view: View,
  choices: Partial<Scene>,
  { width, height }: Size,
): Line[] {
  const plain = { scale: CYCLES_PER_MS, shareWindow: 100 * CYCLES_PER_MS, filter: '', scroll: 0 };
  const scene = { kernel, history, log, isIdle: false, isFocused: false, ...plain, ...choices };
  const { lines, caption = '' } = view.render(scene, { width, height: height - 1 });
  return [rule(width, view.title, view === TIMELINE ? caption : ''), ...lines];
}

function drawCpu(stage: Stage, { width, height }: Size): Line[] {
  const scope = stage.look();
  const change = { scope, previous: undefined };
  const status = statusStrip(change, scope.moment.tally, width).slice(1);
  const rows = Math.max(2, height - 1 - status.length);
  const rightWidth = scope.inUserMode ? REGISTERS_WIDTH : Math.floor(width * 0.58);
  const left = { width: width - rightWidth - 1, height: rows };
  const source = sourcePane(scope, scope.task.symbols ? scope.userPc : scope.pc, new Points(), left);
  const right = scope.inUserMode
    ? registersPane(change, rightWidth)
    : kernelPane(scope, { width: rightWidth, height: rows });
  const panes = columns(
    [
      { lines: source, width: left.width },
      { lines: right, width: rightWidth },
    ],
    ' ',
  );
  return [modeBanner(scope, width), ...block(panes, { width, height: rows }), ...status];
}

function drawTerminal({ scrollback }: Stage, { width, height }: Size): Line[] {
  const { finished, current, pageStart, first } = scrollback.contents();
  // A last prompt would invite the student to type where nobody listens.
  const unfinished = /^(orrery\$ )?$/.test(plainText(current)) ? [] : [current];
  const lines = [...finished.slice(Math.max(0, pageStart - first)), ...unfinished].slice(-height);
  const rows = lines.map(markCommand).flatMap((text) => wrap(text, width));
  return [rule(width, "The lesson's terminal"), ...rows.slice(1 - height)];
}

function markCommand(text: Line): Line {
  const [, prompt, command] = /^(orrery\$ )(.*)/.exec(plainText(text)) ?? [];
  return prompt ? line(styled(prompt, theme.faint), styled(command, theme.strong)) : text;
}

function drawSource(example: string, from: RegExp, { width }: Size): Line[] {
  const lines = String(readBundled(`programs/examples/${example}.s`).content).split('\n');
  const start = Math.max(
    0,
    lines.findIndex((text) => from.test(text)),
  );
  const rows = lines.slice(start).map((text, index) => {
    const [code, comment = ''] = text.split(/(?=# )/);
    return line(
      styled(`${String(start + index + 1).padStart(4)}  `, theme.faint),
      code,
      styled(comment, theme.faint),
    );
  });
  return [rule(width, `${example}.s`), ...rows];
}
