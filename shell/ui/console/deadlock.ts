/** Noticing that the foreground job can never go on, which would otherwise look like a hang. */
import type { Kernel } from '../../../kernel/kernel';
import type { Process } from '../../../kernel/tasks/process';
import type { Task } from '../../../kernel/tasks/task';
import { describeWaits } from '../../session/reports';
import type { Session } from '../../session/session';
import { type Line, line, styled, wrapWords } from '../text/line';
import { theme } from '../text/theme';

/** What only another task can bring about. A wait for the keyboard, the disk or a signal is no deadlock. */
const SHARED_RESOURCE = /futex|pipe/;
const RELATIVE = /^(do_wait|de_thread|kernel_clone)$/;

export interface DeadlockReport {
  /** The cycle at which the last task began to wait, which tells one deadlock from another. */
  readonly since: number;
  readonly lines: readonly Line[];
}

export class DeadlockAlarm {
  private reportedAt = -1;

  /** A report, if there is a deadlock that has not been announced. */
  check(session: Session, width: number): DeadlockReport | undefined {
    const tasks = deadlockedJob(session.kernel);
    const since = Math.max(-1, ...tasks.map(({ stateSince }) => stateSince));
    if (tasks.length === 0 || since === this.reportedAt) return undefined;
    const lines = [
      styled('orrery: deadlock: every task of this job is waiting. Ctrl-C ends it.', theme.warning),
      ...describeWaits(tasks, (task) => session.symbolsOf(task)).flatMap((text) =>
        wrapWords(text, width - 4).map((row, index) => line(index === 0 ? '  ' : '    ', row)),
      ),
    ];
    return { since, lines };
  }

  /** The lines to show, once for each deadlock: a replay may notice one before the logged report comes round. */
  announce({ since, lines }: DeadlockReport): readonly Line[] {
    if (since === this.reportedAt) return [];
    this.reportedAt = since;
    return lines;
  }
}

function deadlockedJob({ tty }: Kernel): Task[] {
  const processes = new Set<Process>(tty.foreground?.members);
  const tasks: Task[] = [];
  for (const process of processes) {
    if ([...process.timers.values()].some(({ remaining }) => remaining > 0)) return [];
    for (const task of process.threads) {
      if (!waitsOn(task, SHARED_RESOURCE) && !waitsOn(task, RELATIVE)) return [];
      tasks.push(task);
      for (const child of task.children) processes.add(child);
    }
  }
  return tasks.some((task) => waitsOn(task, SHARED_RESOURCE)) ? tasks : [];
}

function waitsOn({ sleeping, state }: Task, channels: RegExp): boolean {
  const isAsleep = state === 'interruptible' || state === 'uninterruptible';
  return (
    isAsleep &&
    sleeping?.deadline === Infinity &&
    sleeping.queues.every(({ channel }) => channels.test(channel))
  );
}
