/** `why`: why a task is in its state, since when, and what would change that. */

import { signalName } from '../../../kernel/abi/signals';
import { DEFAULT_PRIORITY, MIN_NICE } from '../../../kernel/sched/parameters';
import { EVERY_SIGNAL, has, type SignalSet } from '../../../kernel/signals/set';
import { STATE_LETTERS, type TaskState } from '../../../kernel/tasks/state';
import { milliseconds } from '../../../kernel/time/units';
import { findTask, type Moment, type TaskRecord } from '../../replay/moment';
import { counted } from '../../wording';
import { endingText } from './narration';
import { callText, taskName } from './values';

export type Situation = Pick<Moment, 'cycle' | 'cpus' | 'tasks'>;

const STATES: Readonly<Record<TaskState, string>> = {
  new: 'new',
  ready: 'ready',
  running: 'running',
  interruptible: 'blocked in an interruptible sleep',
  uninterruptible: 'blocked in an uninterruptible sleep',
  stopped: 'stopped',
  suspended: 'ready, but suspended',
  zombie: 'a zombie',
  dead: 'dead',
};

/** What ends the wait, by wait channel. */
const EVENTS: Readonly<Record<string, string>> = {
  pipe_read: 'a task writes to the pipe, or its last writer closes it',
  pipe_write: 'a task reads from the pipe, or its last reader closes it',
  n_tty_read: 'something is typed at the terminal',
  n_tty_write: 'the terminal has shown the earlier output, and interrupts',
  io_schedule: 'the disk has made the transfer, and interrupts',
  disk_command: 'the disk has made the transfer, and interrupts',
  worker_thread: 'a task reads or writes the disk',
  futex_wait_queue: 'another thread wakes the futex, by an unlock or by ending',
  do_poll: 'one of its descriptors is ready',
  sigsuspend: 'a signal runs a handler or ends it',
  do_sigtimedwait: 'one of the signals that it waits for comes',
  kernel_clone: 'its child calls execve or exit',
  swap_page: 'the disk has moved the page, and interrupts',
  alloc_pages: 'the swapper has freed frames, or a process has ended',
  kswapd: 'free memory falls below the low mark, or a process is suspended',
  batch_wait: 'the last batch job ends',
  kthreadd: 'the machine is switched off',
};

const MOST_NAMED = 4;

/** Explains a thread, or each thread of a process. Undefined if there is no such task. */
export function explainState(situation: Situation, id: number): string[] | undefined {
  const threads = situation.tasks.filter(({ pid, tid }) => pid === id || tid === id);
  if (id === 0) return ['pid 0 is the idle task. Each CPU has one, and runs it when no other task is ready.'];
  return threads.length === 0 ? undefined : threads.flatMap((task) => explainTask(situation, task));
}

function explainTask(situation: Situation, task: TaskRecord): string[] {
  const [why, change] = reasons(situation, task);
  const age = milliseconds(Math.max(0, situation.cycle - task.since));
  return [
    `${taskName(task)} is ${STATES[task.state]} (${STATE_LETTERS[task.state]}).`,
    `  Why:    ${why}.`,
    `  Since:  cycle ${task.since}, ${age} ago.`,
    `  Until:  ${change}.`,
    ...(task.suspension && task.state !== 'suspended'
      ? [
          `  Also:   its process is suspended (${task.suspension.why}), so it cannot run until ${resumeText(task)}.`,
        ]
      : []),
    ...(task.pending === 0n ? [] : [`  Also:   ${pendingText(task)}.`]),
  ];
}

function reasons(situation: Situation, task: TaskRecord): [why: string, change: string] {
  const { state, reason, cpu } = task;
  if (state === 'running') {
    const rivals = readyOn(situation, cpu);
    const turn =
      rivals.length > 0
        ? `the scheduler gives the CPU to ${listed(rivals)}`
        : 'another task becomes ready and takes the CPU';
    return [`the scheduler gave it CPU ${cpu}: ${reason}`, `it blocks, stops or exits, or ${turn}`];
  }
  if (state === 'ready')
    return [
      `it can run (${reason}), but CPU ${cpu} has ${taskName(situation.cpus[cpu].task)}`,
      turnText(situation, task),
    ];
  if (state === 'stopped')
    return [
      reason,
      `it is sent SIGCONT (kill -CONT ${task.pid}, fg or bg), or SIGKILL; other signals stay pending`,
    ];
  if (state === 'suspended') return [`${task.suspension?.reason}: ${task.suspension?.why}`, resumeText(task)];
  if (state === 'new')
    return [
      'it is a batch job that has not been admitted',
      'a job ends, or the limit is raised (batch -l), and it is next in order',
    ];
  if (state === 'zombie') return zombieReasons(situation, task);
  const call = task.syscall ? `, in ${callText(task.syscall)}` : '';
  return [`it ${reason.startsWith('waits') ? '' : 'is '}${reason}${call}`, wakingText(situation, task)];
}

function resumeText({ suspension, pid }: TaskRecord): string {
  if (suspension?.isAutomatic) return 'there is room for it, nothing else is ready, or its turn comes';
  return suspension?.until ? `the clock reaches cycle ${suspension.until}` : `it is resumed (resume ${pid})`;
}

function readyOn({ tasks }: Situation, cpu: number): TaskRecord[] {
  return tasks.filter((task) => task.state === 'ready' && task.cpu === cpu);
}

function turnText(situation: Situation, task: TaskRecord): string {
  const holder = situation.cpus[task.cpu].task;
  const rivals = [holder, ...readyOn(situation, task.cpu)].filter(
    (other) => other !== task && other.tid !== 0,
  );
  const isRealtime = ({ priority }: TaskRecord): boolean => priority < DEFAULT_PRIORITY + MIN_NICE;
  const outranking = rivals.filter((other) => isRealtime(other) && other.priority <= task.priority);
  if (outranking.length > 0)
    return `the CPU is given up by ${listed(outranking)}, of real-time priority at least as high`;
  if (task.schedClass !== 'fair') return `its scheduling class, ${task.schedClass}, picks it`;
  const ahead = rivals.filter(
    (other) => other !== holder && other.schedClass === 'fair' && other.vruntime < task.vruntime,
  );
  const place =
    ahead.length === 0
      ? 'no ready task has less'
      : `${counted(ahead.length, 'ready task has', 'ready tasks have')} less`;
  return `the scheduler picks it, for having the least vruntime: it has ${milliseconds(task.vruntime)}, and ${place}`;
}

function zombieReasons(situation: Situation, task: TaskRecord): [why: string, change: string] {
  const ended = `it ${task.ending ? endingText(task.ending) : 'has ended'}`;
  const others = situation.tasks.filter((other) => other.pid === task.pid && other !== task);
  if (others.length > 0)
    return [`${ended}, and its process lives on`, `no other thread is left: it has ${listed(others)}`];
  const parent = findTask(situation, task.parent);
  return [
    `${ended}, and its parent has not collected the status`,
    `its parent${parent ? `, ${taskName(parent)},` : ''} waits for it, or ends so that init does; no signal can help`,
  ];
}

function wakingText(situation: Situation, task: TaskRecord): string {
  const { channel = '', deadline, sleep } = task;
  const children = situation.tasks.filter(({ parent, pid, tid }) => parent === task.pid && pid === tid);
  const awaitsChild = task.syscall?.name === 'waitid' && children.length > 0;
  const event = awaitsChild
    ? `a child ends (it has ${listed(children)})`
    : (EVENTS[channel] ?? 'what it waits for happens');
  const timer = `the clock reaches cycle ${deadline}, in ${milliseconds(Math.max(0, deadline - situation.cycle))}`;
  const events = deadline === Infinity ? [event] : channel === 'hrtimer_nanosleep' ? [timer] : [event, timer];
  const signals = {
    interruptible:
      channel === 'sigsuspend' || task.isKernelThread
        ? ''
        : '; or a signal comes that it does not block or ignore',
    killable: '; or a signal kills it',
    uninterruptible: '; no signal can wake it, not even SIGKILL',
  };
  return events.join('; or ') + (sleep ? signals[sleep] : '');
}

function pendingText({ pending, blocked }: TaskRecord): string {
  const name = (signal: number): string => signalName(signal) + (has(blocked, signal) ? ' (blocked)' : '');
  return `it has pending ${signalsIn(pending).map(name).join(', ')}`;
}

function signalsIn(set: SignalSet): number[] {
  return EVERY_SIGNAL.filter((signal) => has(set, signal));
}

function listed(tasks: readonly TaskRecord[]): string {
  const names = tasks.slice(0, MOST_NAMED).map(taskName).join(', ');
  return tasks.length > MOST_NAMED ? `${names} and ${tasks.length - MOST_NAMED} more` : names;
}
