/** The textbook's state models. The kernel has one set of states, and each model is a coarser way to see them. */
import type { KernelEvent } from '../events';
import { isBlocked, type TaskState } from './state';
import type { Task } from './task';

export const MODELS = ['linux', '2', '5', '7'] as const;
export type Model = (typeof MODELS)[number];
export type TextbookModel = Exclude<Model, 'linux'>;

export type SevenState =
  'New' | 'Ready' | 'Running' | 'Blocked' | 'Ready/Suspended' | 'Blocked/Suspended' | 'Exit';
export type ModelState = SevenState | 'Not running';

const LINUX_STATES: Readonly<Record<TaskState, string>> = {
  new: 'uninterruptible',
  ready: 'running',
  running: 'running',
  interruptible: 'interruptible',
  uninterruptible: 'uninterruptible',
  stopped: 'stopped',
  suspended: 'uninterruptible',
  zombie: 'zombie',
  dead: 'dead',
};

export function linuxState({ state }: Task): string {
  return LINUX_STATES[state];
}

/** A killed task is in Exit at once: it is scheduled again, but only for the kernel to clear it away. */
export function stateIn(model: TextbookModel, { state, process, doom }: Task): ModelState {
  return coarsen(model, doom ? 'Exit' : sevenState(state, process.suspension !== undefined));
}

function sevenState(state: TaskState, isSuspended: boolean): SevenState {
  if (isBlocked(state)) return isSuspended ? 'Blocked/Suspended' : 'Blocked';
  const names = { new: 'New', ready: 'Ready', running: 'Running', suspended: 'Ready/Suspended' } as const;
  return names[state as keyof typeof names] ?? 'Exit';
}

function coarsen(model: TextbookModel, state: SevenState): ModelState {
  if (model === '2') return state === 'Running' ? state : 'Not running';
  if (model === '5' && state === 'Ready/Suspended') return 'Ready';
  return model === '5' && state === 'Blocked/Suspended' ? 'Blocked' : state;
}

export interface Transition {
  readonly cycle: number;
  readonly task: number;
  readonly from: ModelState;
  readonly to: ModelState;
  readonly why: string;
}

export const TRANSITION_KINDS = ['state', 'suspend', 'resume', 'killed'] as const;

/** The transitions of a model that a stretch of the event stream holds, without the idle tasks'. */
export function transitionsIn(model: TextbookModel, events: Iterable<KernelEvent>): Transition[] {
  const transitions: Transition[] = [];
  const killed = new Set<number>();
  for (const event of events) {
    if (event.kind === 'state' && event.from === 'new' && event.to === 'uninterruptible')
      killed.delete(event.task);
    for (const [task, before, after, why] of movesOf(event)) {
      const [from, to] = [coarsen(model, before), coarsen(model, after)];
      if (task !== 0 && from !== to && !killed.has(task))
        transitions.push({ cycle: event.cycle, task, from, to, why });
    }
    if (event.kind === 'killed') killed.add(event.task);
    if (event.kind === 'state' && event.to === 'dead') killed.delete(event.task);
  }
  return transitions;
}

type Move = readonly [task: number, from: SevenState, to: SevenState, why: string];

function movesOf(event: KernelEvent): Move[] {
  switch (event.kind) {
    case 'suspend':
      return event.blocked.map((task) => [task, 'Blocked', 'Blocked/Suspended', event.why]);
    case 'resume':
      return event.blocked.map((task) => [task, 'Blocked/Suspended', 'Blocked', event.why]);
    case 'killed':
      return [[event.task, sevenState(event.state, event.isSuspended), 'Exit', `killed: ${event.reason}`]];
    case 'state': {
      const { task, from, to, why } = event;
      // copy_process marks a task uninterruptible while it is half made, which is still New.
      if (from === 'new' && to === 'uninterruptible') return [];
      return [
        [task, why === 'created' ? 'New' : sevenState(from, to === 'suspended'), sevenState(to, false), why],
      ];
    }
    default:
      return [];
  }
}
