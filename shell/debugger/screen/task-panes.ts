/** The panes that show a task: its path through the kernel, its memory and its calls, and the other tasks. */
import { Reg } from '../../../cpu/isa/registers';
import { Prot } from '../../../kernel/abi/flags';
import type { KernelEvent } from '../../../kernel/events';
import { STATE_LETTERS } from '../../../kernel/tasks/state';
import { hex } from '../../../kernel/text';
import { stepsOf } from '../../replay/kernel-path';
import { rule, type Size } from '../../ui/text/layout';
import { fitted, joined, type Line, line, restyled, styled, wrapWords } from '../../ui/text/line';
import { theme } from '../../ui/text/theme';
import type { Scope } from '../scope';
import { SEQUENCES } from '../sequences';
import { framesOf, frameText } from '../words/state';
import { briefInstructionAt, stepText } from '../words/values';
import type { Change } from './cpu-panes';

const faint = (text: string): Line => styled(text, theme.faint);

/** Each sequence that the task is in, outermost first. With room to spare, all the steps of the innermost. */
export function kernelPane(scope: Scope, { width, height }: Size): Line[] {
  const { task, cpu } = scope;
  const heading = rule(
    width,
    'Kernel path',
    scope.inUserMode ? '' : (task.syscall?.name ?? task.trap?.cause ?? ''),
  );
  if (scope.inUserMode) return [heading, faint(' Empty: the task is running its own code.')];
  const steps = stepsOf(task.path);
  const isInStub = cpu !== undefined && (steps.length === 0 || scope.labelAt(cpu.pc) !== 'in_kernel');
  if (isInStub) return [heading, ...stubRows(scope, width)];
  const innermost = steps.at(-1);
  if (!innermost) return [heading, faint(' It has yet to run.')];

  const indent = (depth: number): string => ' '.repeat(depth + 1);
  const outer = steps.slice(0, -1).map((step, depth) => line(indent(depth), ' ', stepText(step)));
  const margin = indent(outer.length);
  const current = wrapWords(stepText(innermost), width - margin.length - 2).map((text, index) =>
    line(
      margin,
      restyled(
        fitted(line(index === 0 ? '►' : '  ', text), width - margin.length),
        cpu ? theme.selected : theme.strong,
      ),
    ),
  );
  const [done, toCome] = siblings(innermost, margin + ' '.repeat(width < 60 ? 2 : innermost.path.length + 2));
  const spare = Math.max(0, height - 1 - outer.length - current.length);
  const after = toCome.slice(0, Math.max(spare - done.length, Math.ceil(spare / 2)));
  const before = done.slice(Math.max(0, done.length - (spare - after.length)));
  return [heading, ...[...outer, ...before, ...current, ...after].slice(-(height - 1))];
}

function siblings({ path, index }: KernelEvent<'step'>, margin: string): [done: Line[], toCome: Line[]] {
  const rows = (SEQUENCES.get(path) ?? []).map((step) =>
    faint(`${margin}${step.index}/${step.count}: ${step.title}`),
  );
  return [rows.slice(0, index - 1), rows.slice(index)];
}

/** The kernel's few instructions: the trap stub, or the idle loop. */
function stubRows(scope: Scope, width: number): Line[] {
  const { info } = scope.moment.kernelSymbols;
  const [entry = 0, idle = 0] = [info.addressOf('trap_entry'), info.addressOf('idle')];
  const [start, end] = scope.pc < idle ? [entry, idle] : [idle, idle + 8];
  return Array.from({ length: (end - start) / 4 }, (_, index) => {
    const address = start + 4 * index;
    const label = info.symbolAt(address);
    const name = label?.offset === 0 ? `${label.name}:` : '';
    const text = `${name.padEnd(13)}${briefInstructionAt(scope, address)}`;
    return address === scope.pc
      ? line(' ', styled(`►${text}`.padEnd(width - 1), theme.selected))
      : line('  ', text);
  });
}

function word({ scope, previous }: Change, address: number): Line {
  const value = scope.peek(address);
  if (value === undefined) return faint('········');
  const isChanged =
    previous?.task.tid === scope.task.tid &&
    previous.moment.memory === scope.moment.memory &&
    previous.peek(address) !== value;
  return styled(hex(value).slice(2), isChanged ? theme.changed : value === 0 ? theme.faint : theme.plain);
}

function wordsAt(change: Change, address: number, count: number): Line {
  return joined(
    Array.from({ length: count }, (_, index) => word(change, address + 4 * index)),
    ' ',
  );
}

/** A word to a row, each with the place that it points to. */
export function stackPane(change: Change, { width, height }: Size): Line[] {
  const { scope } = change;
  const top = scope.x[Reg.sp];
  const rows = Array.from({ length: scope.task.pageTable === undefined ? 0 : height - 1 }, (_, index) => {
    const address = top + 4 * index;
    const label = scope.labelAt(scope.peek(address) ?? 0) ?? '';
    return line(
      faint(` ${hex(address).slice(2)} ${`sp+${4 * index}`.padEnd(6)}`),
      word(change, address),
      ' ',
      styled(label, theme.accent),
    );
  });
  return [rule(width, 'Stack'), ...rows];
}

/** What `x` last looked at, or else the program's own data. */
function memoryStart({ task }: Scope, examined: number | undefined): number | undefined {
  const data = task.symbols?.all.filter(({ section }) => section && !section.executable) ?? [];
  const first = data.find(({ section }) => section?.writable) ?? data.at(0);
  return examined ?? first?.section?.address ?? task.areas.find(({ prot }) => prot & Prot.PROT_WRITE)?.start;
}

function memoryRow(change: Change, address: number, count: number): Line {
  const text = Array.from({ length: 4 * count }, (_, index) => {
    const byte = change.scope.peek(address + index, 1) ?? 0;
    return byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '.';
  });
  return line(
    faint(` ${hex(address).slice(2)} `),
    wordsAt(change, address, count),
    '  ',
    styled(text.join(''), theme.accent),
  );
}

export function memoryPane(change: Change, examined: number | undefined, { width, height }: Size): Line[] {
  const start = memoryStart(change.scope, examined);
  if (start === undefined) return [rule(width, 'Memory')];
  const count = width >= 63 ? 4 : 2;
  const rows = Array.from({ length: height - 1 }, (_, index) =>
    memoryRow(change, start + 4 * count * index, count),
  );
  return [rule(width, 'Memory', change.scope.labelAt(start) ?? ''), ...rows];
}

/** A row of each, for a small screen. */
export function stackAndMemoryStrip(change: Change, examined: number | undefined, width: number): Line[] {
  const start = memoryStart(change.scope, examined);
  const stack = line(
    faint(' at sp    '),
    wordsAt(change, change.scope.x[Reg.sp], Math.max(1, Math.floor((width - 9) / 9))),
  );
  return [rule(width, 'Stack and memory'), stack, start === undefined ? [] : memoryRow(change, start, 2)];
}

export function callsPane(scope: Scope, { width, height }: Size): Line[] {
  const rows: Line[] = [];
  for (const frame of framesOf(scope)) {
    if (rows.length === height - 1) break;
    rows.push(
      line(
        faint(` #${rows.length} `),
        frameText(scope, frame)
          .replace(/^\S+ in /, '')
          .replace(/ at .*\//, ' at '),
      ),
    );
  }
  return [rule(width, 'Calls', `depth ${scope.calls?.depth ?? 0}`), ...rows];
}

/** The one in view comes first if there is no room for all, and then the newest. */
export function tasksPane({ moment, task }: Scope, { width, height }: Size): Line[] {
  const others = moment.tasks.filter((each) => each !== task);
  const room = height - 1 - (moment.tasks.length - others.length);
  const kept = new Set([task, ...others.slice(Math.max(0, others.length - room))]);
  const rows = moment.tasks
    .filter((each) => kept.has(each))
    .map((each) => {
      const { tid, name, state, reason } = each;
      const text = `${String(tid).padStart(4)} ${STATE_LETTERS[state]} ${name.slice(0, 10).padEnd(10)} `;
      return line(
        styled(text, each === task ? theme.strong : theme.plain),
        faint(reason.startsWith('waits') ? reason : state),
      );
    });
  return [rule(width, 'Tasks', String(moment.tasks.length)), ...rows];
}
