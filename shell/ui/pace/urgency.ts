/** Whether the user is waiting for the machine, which should then run flat out whatever its speed. */
import { CYCLES_PER_MS } from '../../../cpu/clock';
import { KEY_LATENCY } from '../../../cpu/devices/terminal';
import type { Kernel } from '../../../kernel/kernel';
import type { Task } from '../../../kernel/tasks/task';
import type { Session } from '../../session/session';

/** Enough for `nice spin &` to get as far as spin. */
const BACKGROUND_ALLOWANCE = 20 * CYCLES_PER_MS;

/** Keys, or the debugger's word to the `debug` command that waits for it. */
export type InputSource = 'terminal' | 'operator';

export class Urgency {
  /** Input has been sent, and its effects have not yet come to rest. */
  answering = false;
  /** Called when a command can run again, and when nothing urgent is left. */
  onChange: (() => void) | undefined;
  private input: { readonly source: InputSource; readonly arrivesAt: number } | undefined;
  /** The last task found to be urgent, which saves searching while it still is. */
  private witness: Task | undefined;
  private readonly kernel: Kernel;

  constructor(private readonly session: Session) {
    this.kernel = session.kernel;
    const { events, tasks, machine } = this.kernel;
    events.on('interrupt', ({ source }) => {
      const { input } = this;
      // The interrupt may have another cause, and the CPU that takes it may be behind the others.
      if (source === input?.source && machine.cpus.some(({ cycle }) => cycle >= input.arrivesAt))
        this.input = undefined;
    });
    events.on('state', ({ task: tid, to }) => {
      const task = to === 'ready' && !this.witness ? tasks.find(tid) : undefined;
      if (!task || !this.isUrgent(task)) return;
      this.witness = task;
      this.onChange?.();
    });
    // Only between traps has every wake-up that one task owes another been made.
    events.on('sret', () => this.review());
  }

  get isPressing(): boolean {
    return this.answering || this.witness !== undefined;
  }

  /** Until this is false the kernel has not seen the input. */
  get awaitsInput(): boolean {
    return this.input !== undefined;
  }

  inputSent(source: InputSource): void {
    this.answering = true;
    this.input = { source, arrivesAt: this.kernel.machine.now + (source === 'terminal' ? KEY_LATENCY : 0) };
  }

  private review(): void {
    if (!this.isPressing || this.awaitsInput || (this.witness && this.isUrgent(this.witness))) return;
    this.witness = [...this.kernel.tasks].find((task) => this.isUrgent(task));
    if (this.witness) return;
    this.answering = false;
    this.onChange?.();
  }

  /** The shell and its commands, and whatever must first take the signal that Ctrl-C or `kill` has sent. */
  private isUrgent(task: Task): boolean {
    const isActive = task.state === 'ready' || task.state === 'running';
    if (!isActive && !this.kernel.tty.drained.waiters.has(task)) return false;
    if (this.answering && (task.signals.needsCheck || task.exiting)) return true;
    const { group, pid } = task.process;
    // An exercise has no shell. The parent of its jobs ends the run when a line is typed.
    if (!task.hosted) return this.answering && pid === this.session.firstPid;
    return (
      pid === this.session.firstPid ||
      group === this.kernel.tty.foreground ||
      task.usage.cpuTime < BACKGROUND_ALLOWANCE
    );
  }
}
