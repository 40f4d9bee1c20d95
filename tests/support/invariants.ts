/** Rules that hold whenever no CPU is in the middle of kernel code, and the count of what a run could leak. */

import type { Kernel } from '../../kernel/kernel';
import type { ClassQueue } from '../../kernel/sched/class';
import { RealtimeQueue } from '../../kernel/sched/realtime';
import type { Board } from '../../kernel/sched/textbook/board';
import type { Job } from '../../kernel/sched/textbook/job';
import type { Task } from '../../kernel/tasks/task';
import { brokenMemoryRules } from './memory-rules';

/** Returns a description of each rule that is broken. */
export function brokenInvariants(kernel: Kernel): string[] {
  const broken: string[] = [];
  const expect = (holds: unknown, rule: string) => holds || broken.push(rule);
  const { all } = kernel.processors;
  const tasks = [...kernel.tasks];
  expect(tasks.length === kernel.tasks.size, 'the task list and the pid table agree');

  const running = all.filter(({ current, idle }) => current !== idle).map(({ current }) => current);
  expect(new Set(running).size === running.length, 'no task is on two CPUs');
  for (const task of tasks) {
    const { tid, state, scheduling, sleeping, process } = task;
    const processor = all[scheduling.cpu];
    const queue = scheduling.schedClass?.queues[scheduling.cpu];
    expect((state === 'running') === (processor.current === task), `${tid} runs exactly when it is current`);
    expect(
      ['ready', 'running'].includes(state) === Boolean(queue),
      `${tid} is queued exactly when it is runnable`,
    );
    if (state === 'ready') {
      const waiting = [...(queue?.waiting() ?? []), ...onBoard(scheduling.schedClass)];
      expect(isThrottled(queue) || waiting.includes(task), `ready task ${tid} is not lost`);
    }
    // A running task that has just been banned from its CPU is leaving before its next user instruction.
    if (queue)
      expect(
        scheduling.allows(scheduling.cpu) || (state === 'running' && processor.needResched),
        `${tid} is within its affinity`,
      );
    expect(state.endsWith('interruptible') === Boolean(sleeping), `${tid} waits exactly when it sleeps`);
    expect(
      sleeping?.queues.every(({ waiters }) => waiters.has(task)) ?? true,
      `${tid} is on its wait queues`,
    );
    expect(!task.doom || state !== 'interruptible', `killed task ${tid} does not sleep interruptibly`);
    expect(state !== 'suspended' || process.suspension, `${tid} is held only while its process is suspended`);
    expect(!task.doom || !process.suspension, `killed task ${tid} is not suspended`);
    expect(
      (state === 'new') === kernel.batch.waiting.has(process),
      `${tid} is new exactly when it waits for admission`,
    );
    expect(
      Boolean(process.suspension) === kernel.swapper.suspended.has(process),
      `the swapper knows whether ${tid} is suspended`,
    );
    expect(process.threads.has(task) === (state !== 'zombie'), `${tid} is among its process's threads`);
    expect(process.parent.children.has(process) && !process.parent.exiting, `${tid} has a living parent`);
    expect(process.group.members.has(process), `${tid} is in its process group`);
  }
  for (const { id, runnable } of all) {
    const queued = tasks.filter(({ scheduling }) => scheduling.schedClass && scheduling.cpu === id);
    expect(queued.length === runnable, `CPU ${id} counts its tasks rightly`);
  }
  expect(
    kernel.statistics.runnable === all.reduce((sum, { runnable }) => sum + runnable, 0),
    'the events tell how many are runnable',
  );
  const { swapper } = kernel;
  const kswapd = kernel.tasks.find(swapper.pid);
  const isHeld = ({ state, process }: Task) => state === 'suspended' && process.suspension?.isAutomatic;
  expect(
    kswapd?.state !== 'interruptible' ||
      kswapd.sleeping?.deadline !== Infinity ||
      !(swapper.reclaimer.hasWaiters || tasks.some(isHeld)),
    'the swapper does not sleep for ever while a task waits for it',
  );
  return [...broken, ...brokenMemoryRules(kernel)];
}

export function isThrottled(queue: ClassQueue | undefined): boolean {
  return queue instanceof RealtimeQueue && queue.throttled;
}

/** A textbook policy keeps its tasks on one board for all the CPUs, and not in their queues. */
function onBoard(schedClass: unknown): (Task | undefined)[] {
  const board = (schedClass as { board?: Board } | undefined)?.board;
  if (!board) return [];
  // A job that is refused or aborted is killed at the next timer interrupt.
  const condemned = [...board.condemned].flatMap(({ threads }) => [...threads]);
  // A release of a periodic task waits for the one before it, which must then exist.
  const { releases } = board as unknown as { releases: Map<unknown, Job[]> };
  const held = [...releases.values()].flatMap((jobs) => jobs.slice(1)).flatMap(({ threads }) => [...threads]);
  return [...board.ready, ...board.running, ...condemned, ...held].map((thread) => thread?.task);
}

/** Steps until the kernel is between jobs, where the invariants hold. */
export function leaveKernel({ machine, processors }: Kernel): void {
  while (processors.all.some(({ current }) => current.kernelStack.length > 0)) machine.step();
}

/** Counts everything that programs can take, except the files of /tmp and the pages of init itself. */
export function census(kernel: Kernel) {
  const { memory, tasks, futexes, timers, tty } = kernel;
  const { init } = tasks;
  const { frames } = memory;
  const initPages = init.memory.residentPages + init.memory.table.size;
  return {
    frames: frames.total - frames.free - initPages,
    slots: memory.swap.total - memory.swap.free,
    pipeBytes: kernel.pipes.used,
    addressSpaces: memory.spaces.size,
    jobs: kernel.batch.waiting.size + kernel.batch.admitted.size,
    suspended: kernel.swapper.suspended.size,
    tasks: [...tasks].filter((task) => !task.isKernelThread).map(({ name }) => name),
    groups: [...tasks.groups.keys()],
    sessions: [...tasks.sessions.keys()],
    consoleUsers: init.files.numbers.map(
      (fd) => (init.files.get(fd).file as unknown as { users: number }).users,
    ),
    initResourceUsers: [init.memory.users, init.files.users, init.fs.users, init.handlers.users],
    futexes: futexes.queues.size,
    timers: timers.count,
    terminalWaiters: tty.typed.waiters.size + tty.drained.waiters.size,
  };
}

/** What `census` gives on a machine where init is alone. */
export const NOTHING_HELD: ReturnType<typeof census> = {
  frames: 0,
  slots: 0,
  pipeBytes: 0,
  addressSpaces: 1,
  jobs: 0,
  suspended: 0,
  tasks: ['init'],
  groups: [0, 1],
  sessions: [0, 1],
  consoleUsers: [1, 1, 1],
  initResourceUsers: [1, 1, 1, 1],
  futexes: 0,
  timers: 0,
  terminalWaiters: 0,
};
