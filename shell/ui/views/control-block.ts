/** One task's control block, in the textbook's three groups: identity, processor state and control. */

import { PAGE_SIZE } from '../../../cpu/bus';
import { REGISTER_NAMES, Reg } from '../../../cpu/isa/registers';
import { Psw } from '../../../cpu/psw';
import { Policy } from '../../../kernel/abi/flags';
import { signalName } from '../../../kernel/abi/signals';
import type { Kernel } from '../../../kernel/kernel';
import { EVERY_SIGNAL, has, type SignalSet } from '../../../kernel/signals/set';
import type { Process } from '../../../kernel/tasks/process';
import type { Task } from '../../../kernel/tasks/task';
import { hex } from '../../../kernel/text';
import { counted } from '../../wording';
import { isProgram } from '../models/history';
import { columns, type Size } from '../text/layout';
import { joined, type Line, line, styled, type Text, wrapWords } from '../text/line';
import { theme } from '../text/theme';
import { duration, seconds } from './format';
import { type Picture, type Scene, STATE_STYLES, scrolled, taskName, type View } from './view';

type Field = readonly [name: string, value: Text];

const NAME_WIDTH = 9;
const REGISTER_WIDTH = 12;
const MOST_LISTED = 12;
/** By family: the pointers, the arguments, the saved and the temporaries. */
const REGISTERS = [/^(ra|.p)$/, /^a\d/, /^s\d/, /^t\d/].flatMap((family) =>
  REGISTER_NAMES.filter((name) => family.test(name)),
);

export const CONTROL_BLOCK: View = {
  title: 'Task',
  hints: [
    ['↑/↓', 'task'],
    ['PgDn', 'more'],
  ],
  render,
  tasks: ({ kernel }) => [...kernel.tasks],
};

/** The task that the user chose, or else the newest program, or else the shell. */
export function subjectOf({ tasks }: Kernel, selected = 0): Task | undefined {
  const all = [...tasks];
  return tasks.find(selected) ?? all.findLast(isProgram) ?? all.find(({ hosted }) => hosted) ?? all[0];
}

function render(scene: Scene, size: Size): Picture {
  const { kernel } = scene;
  const task = subjectOf(kernel, scene.selected);
  if (!task) return { lines: [] };
  const across = size.width >= 120 ? 4 : 2;
  const middle = across * (REGISTER_WIDTH + 1) - 1;
  const left = Math.floor((size.width - middle - 5) * 0.4);
  const right = size.width - middle - 5 - left;
  const groups = [
    { lines: group('Identity', identity(task, kernel), left), width: left },
    {
      lines: [
        ...group('Processor state', processorState(task, kernel), middle),
        ...registers(task, kernel, across),
      ],
      width: middle,
    },
    { lines: group('Control', control(task, kernel), right), width: right },
  ];
  const lines = columns(groups, '  ').map((row) => line(' ', row));
  return { ...scrolled(lines, scene, size), caption: `control block of ${task.tid} ${taskName(task)}` };
}

function group(title: string, fields: readonly Field[], width: number): Line[] {
  const rows = fields.flatMap(([name, value]) =>
    wrapWords(value, width - NAME_WIDTH).map((row, index) =>
      line(styled((index === 0 ? name : '').padEnd(NAME_WIDTH), theme.faint), row),
    ),
  );
  return [styled(title, theme.title), ...rows];
}

function listed(items: readonly (string | number)[]): string {
  const rest = items.length > MOST_LISTED ? ` +${items.length - MOST_LISTED}` : '';
  return items.slice(0, MOST_LISTED).join(' ') + rest || 'none';
}

function identity(task: Task, { tty }: Kernel): Field[] {
  const { process, credentials } = task;
  const pids = (processes: Iterable<Process>): number[] => [...processes].map(({ pid }) => pid);
  return [
    ['name', styled(taskName(task), theme.strong)],
    ['pid', `${process.pid}`],
    ...(task.isLeader ? [] : [['thread', `${task.tid}`] as const]),
    ['parent', `${process.parent.process.pid} ${process.parent.name}`],
    ['children', listed(pids(task.children))],
    ['siblings', listed(pids(process.parent.children).filter((pid) => pid !== process.pid))],
    ['threads', listed([...process.threads].map(({ tid }) => tid))],
    ['user', `${credentials.user.real}`],
    ['group', `${process.group.id}${process.group === tty.foreground ? ', foreground' : ''}`],
    ['session', `${process.session.id}`],
  ];
}

function processorState(task: Task, kernel: Kernel): Field[] {
  const cpu = kernel.processors.cpuOf(task);
  const psw = cpu?.psw ?? task.context.psw;
  const codes = (['N', 'Z', 'C', 'V'] as const).map((code) => (psw & Psw[code] ? code : '-')).join('');
  const mode = cpu?.inUserMode ? styled('user', theme.user) : styled('kernel', theme.kernel);
  return [
    ['held in', cpu ? `CPU ${cpu.id}` : 'this block'],
    ['pc', hex(cpu?.inUserMode ? cpu.pc : task.context.pc)],
    ['PSW', line(mode, ` ${codes}`)],
    ['k. stack', task.kernelStack.length === 0 ? 'empty' : counted(task.kernelStack.length, 'trap')],
  ];
}

function registers(task: Task, kernel: Kernel, across: number): Line[] {
  const values = kernel.processors.cpuOf(task)?.x ?? task.context.x;
  const cells = REGISTERS.map((name) => {
    const value = values[Reg[name]];
    return line(
      styled(name.padEnd(4), theme.faint),
      styled(hex(value).slice(2), value === 0 ? theme.faint : theme.plain),
    );
  });
  return Array.from({ length: Math.ceil(cells.length / across) }, (_, row) =>
    joined(cells.slice(row * across, (row + 1) * across), ' '),
  );
}

function control(task: Task, kernel: Kernel): Field[] {
  const { scheduling, usage, addressSpace, signals, process, state } = task;
  const policy = Object.entries(Policy).find(([, number]) => number === scheduling.policy)?.[0] ?? '';
  const waitQueue = task.sleeping?.queues[0]?.channel;
  const runQueue = scheduling.schedClass && `${scheduling.schedClass.name}, CPU ${scheduling.cpu}`;
  const uid = task.credentials.user.effective;
  return [
    ['state', styled(state, STATE_STYLES[state])],
    ['priority', `${scheduling.priority}, nice ${scheduling.nice}`],
    ['queue', runQueue ?? waitQueue ?? 'none'],
    ['CPU time', duration(usage.cpuTime)],
    ['policy', policy],
    ['vruntime', `${seconds(scheduling.entity.vruntime, 4)} s`],
    ['switches', `${usage.voluntarySwitches} own, ${usage.involuntarySwitches} forced`],
    ['links', `${task.previous.tid} ← list → ${task.next.tid}`],
    ['pending', signalList(signals.pending.set | process.pending.set)],
    ['blocked', signalList(signals.blocked)],
    ['rights', uid === 0 ? 'root' : `of uid ${uid}`],
    [
      'memory',
      addressSpace ? `${addressSpace.residentPages} of ${addressSpace.areas.size / PAGE_SIZE} pages` : 'none',
    ],
    ...(addressSpace?.swappedPages
      ? [['in swap', counted(addressSpace.swappedPages, 'page')] satisfies Field]
      : []),
    ...(process.suspension ? [['suspend', process.suspension.reason] satisfies Field] : []),
    ['files', listed(task.descriptorTable?.numbers ?? [])],
    ['since', `${duration(Math.max(0, kernel.machine.now - task.stateSince))} ago`],
    ['because', task.stateReason],
  ];
}

function signalList(set: SignalSet): string {
  return listed(
    EVERY_SIGNAL.filter((signal) => has(set, signal)).map((signal) => signalName(signal).replace(/^SIG/, '')),
  );
}
