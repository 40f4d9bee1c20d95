/** Which process the debugger follows. That can change at a fork, so it depends on the step. */
import { Clone } from '../../../kernel/abi/flags';
import { eventOf, findTask, type Moment, type TaskRecord } from '../../replay/moment';

export class Following {
  private side: 'parent' | 'child' = 'parent';
  private changes: { readonly step: number; readonly pid: number }[] = [];

  /** With no pid, it follows every process. */
  constructor(private first: number | undefined) {}

  get forkMode(): 'parent' | 'child' {
    return this.side;
  }

  pidAt(step: number): number | undefined {
    return this.changes.findLast((change) => change.step <= step)?.pid ?? this.first;
  }

  includes(moment: Moment, task: TaskRecord | undefined = moment.cpu.task): boolean {
    const pid = this.pidAt(moment.step);
    return pid === undefined || task?.pid === pid;
  }

  includesThread(moment: Moment, tid: number): boolean {
    const pid = this.pidAt(moment.step);
    return pid === undefined || tid === pid || findTask(moment, tid)?.pid === pid;
  }

  /** Its threads that have not ended. */
  threadsAt(moment: Moment): TaskRecord[] {
    return moment.tasks.filter((task) => task.state !== 'zombie' && this.includes(moment, task));
  }

  /** Whether it has ended, and its last thread has left the CPU. */
  isGone(moment: Moment): boolean {
    return (
      this.threadsAt(moment).length === 0 && !moment.cpus.some(({ task }) => this.includes(moment, task))
    );
  }

  switchTo(pid: number | undefined): void {
    this.first = pid;
    this.changes = [];
  }

  setForkMode(side: 'parent' | 'child', step: number): void {
    this.side = side;
    this.forgetAfter(step);
  }

  forgetAfter(step: number): void {
    this.changes = this.changes.filter((change) => change.step <= step);
  }

  /** Must be shown each fork that is passed going forward. Returns the child, if that is followed now. */
  notice(moment: Moment): number | undefined {
    const fork = this.side === 'child' ? eventOf(moment, 'fork') : undefined;
    if (!fork || fork.flags & Clone.CLONE_THREAD || moment.cpu.task.pid !== this.pidAt(moment.step - 1))
      return undefined;
    if (this.pidAt(moment.step) !== fork.child) {
      this.forgetAfter(moment.step - 1);
      this.changes.push({ step: moment.step, pid: fork.child });
    }
    return fork.child;
  }
}
