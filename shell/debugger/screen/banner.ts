/** The top of the screen: the mode, which nobody should be able to miss, and what just happened. */
import { milliseconds } from '../../../kernel/time/units';
import type { Progress } from '../../replay/timeline';
import { spread } from '../../ui/text/layout';
import { type Line, line, restyled, styled, wrapWords } from '../../ui/text/line';
import { theme } from '../../ui/text/theme';
import type { Scope } from '../scope';
import { kernelPlace } from '../words/place';
import { taskName } from '../words/values';

const BAR_CELLS = 20;

function clock(cycle: number): string {
  return `cycle ${cycle}  ${milliseconds(cycle)} `;
}

/** Without colour, kernel mode is still the one whose bar runs right across. */
export function modeBanner(scope: Scope, width: number): Line {
  const { cpu, task, moment, inUserMode } = scope;
  const where = cpu ? (moment.cpus.length > 1 ? ` on CPU ${cpu.id}` : '') : `, ${task.state}`;
  const title = cpu ? (inUserMode ? '  USER MODE  ' : ' KERNEL MODE ') : ' NOT ON A CPU ';
  const place = kernelPlace(scope);
  const subject = `  ${taskName(task)}${where}${place ? `, ${place}` : ''}`;
  const room = width - title.length;
  const fits = subject.length + clock(moment.cycle).length < room;
  const rest = spread(subject, fits ? clock(moment.cycle) : `cycle ${moment.cycle} `, room);
  if (cpu && !inUserMode) return restyled(line(title, rest), theme.kernelBanner);
  return line(
    styled(title, cpu ? theme.userBanner : theme.selected),
    restyled(rest, { ...(cpu && theme.user), bold: true }),
  );
}

export function busyBanner(progress: Progress | undefined, width: number): Line {
  const { cycle = 0, fraction } = progress ?? {};
  const filled = Math.round(Math.min(1, fraction ?? 0) * BAR_CELLS);
  const bar = `  ${'█'.repeat(filled)}${'░'.repeat(BAR_CELLS - filled)} ${Math.floor(100 * (fraction ?? 0))}%`;
  const title = styled(fraction === undefined ? '   RUNNING   ' : '  REPLAYING  ', {
    ...theme.key,
    inverse: true,
  });
  return spread(line(title, fraction === undefined ? '' : bar), clock(cycle), width);
}

/** The two kinds of switch are named in their own colours. */
export function sentence(text: string, width: number): Line[] {
  const [, kind = '', rest] = /^((?:Mode|Process) switch:)?(.*)$/s.exec(text) ?? [];
  return wrapWords(line(styled(kind, kind.startsWith('Mode') ? theme.key : theme.warning), rest), width);
}
