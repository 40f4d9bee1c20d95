/** A track for every CPU and every task, kept up from the event stream. */
import type { KernelEvent } from '../../../kernel/events';
import type { Kernel } from '../../../kernel/kernel';
import type { TaskState } from '../../../kernel/tasks/state';
import { INIT_PID } from '../../../kernel/tasks/table';
import type { Task } from '../../../kernel/tasks/task';
import { type Activity, Track } from './track';

export interface TaskTrack {
  readonly task: Task;
  readonly track: Track;
  /** Remembered here, because a task that has exited no longer shows it. */
  wasProgram: boolean;
}

/** A program of the user's: not init, a kernel thread, the shell or one of its commands. */
export function isProgram({ tid, isKernelThread, hosted }: Task): boolean {
  return tid !== INIT_PID && !isKernelThread && !hosted;
}

const DEAD_KEPT = 64;

/** A task starts its turn inside the process switch, which is kernel code. */
const ACTIVITY_IN: Readonly<Partial<Record<TaskState, Activity>>> = {
  running: 'kernel',
  ready: 'ready',
  interruptible: 'blocked',
  uninterruptible: 'blocked',
  stopped: 'stopped',
  suspended: 'stopped',
};

export class History {
  readonly cpus: readonly Track[];
  private readonly living = new Map<number, TaskTrack>();
  private readonly dead: TaskTrack[] = [];

  /** Must be made before the machine runs. */
  constructor(private readonly kernel: Kernel) {
    const { events, processors } = kernel;
    this.cpus = processors.all.map(() => new Track(0));
    events.on('state', (event) => this.stateChanged(event));
    events.on('trap', (event) => this.modeChanged(event, 'kernel'));
    events.on('sret', (event) => {
      if (event.to === 'user') this.modeChanged(event, 'user');
      else if (event.pid === 0) this.modeChanged(event, undefined);
    });
    events.on('exec', ({ pid }) => {
      const entry = this.living.get(pid);
      if (entry) entry.wasProgram = isProgram(entry.task);
    });
    events.on('renumber', ({ from, to }) => {
      const entry = this.living.get(from);
      this.living.delete(from);
      if (entry) this.living.set(to, entry);
    });
  }

  /** The living, and the most recently dead. */
  get tasks(): TaskTrack[] {
    return [...this.dead, ...this.living.values()];
  }

  trackOf({ tid }: Task): Track | undefined {
    return this.living.get(tid)?.track;
  }

  private modeChanged({ cpu, pid, cycle }: KernelEvent, activity: Activity | undefined): void {
    this.cpus[cpu].change(cycle, activity);
    this.living.get(pid)?.track.change(cycle, activity);
  }

  private stateChanged({ task: tid, to, cycle }: KernelEvent<'state'>): void {
    const task = this.living.has(tid) ? undefined : this.kernel.tasks.find(tid);
    if (task) this.living.set(tid, { task, track: new Track(cycle), wasProgram: isProgram(task) });
    const entry = this.living.get(tid);
    entry?.track.change(cycle, ACTIVITY_IN[to]);
    if (!entry || to !== 'dead') return;
    this.living.delete(tid);
    if (this.dead.push(entry) > DEAD_KEPT) this.dead.shift();
  }
}
