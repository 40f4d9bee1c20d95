/** A run, and a moment for each of its latest steps. Moving among those needs no machine at all. */
import type { HiddenPages } from '../../kernel/memory/manager';
import { Camera } from './capture';
import type { Input } from './log';
import type { Moment } from './moment';
import type { Onlooker, Run } from './run';
import { type Sieve, skim } from './sieve';
import { UndoLog } from './undo';

export class Reel<Watcher extends Onlooker = Onlooker> {
  private moments: Moment[];
  private undo: UndoLog;
  private readonly camera: Camera;
  private readonly saveStore = (address: number, length: number): void => this.undo.save(address, length);
  private readonly saveHidden = (pages: HiddenPages, index: number): void =>
    this.undo.saveHidden(pages, index);

  /** It keeps at least `length` moments, once it has had so many. */
  constructor(
    readonly run: Run<Watcher>,
    private readonly length: number,
  ) {
    this.camera = new Camera(run.session, run.journal);
    this.undo = new UndoLog(run.session.kernel.memory);
    this.moments = [this.capture(undefined)];
  }

  get first(): Moment {
    return this.moments[0];
  }

  /** Where the machine itself is. */
  get last(): Moment {
    return this.moments[this.moments.length - 1];
  }

  at(step: number): Moment | undefined {
    return this.moments[step - this.first.step];
  }

  /** Takes one step and keeps it. False if the machine is stuck. */
  record(): boolean {
    const { cpus } = this.last;
    if (!this.logged(() => this.run.stepUntil(() => true))) return false;
    this.moments.push(this.capture(cpus[this.run.lastCpu].pc));
    if (this.moments.length > 2 * this.length) {
      this.moments.splice(0, this.length);
      this.undo.forgetBefore(this.first.stores);
    }
    return true;
  }

  /** Runs fast, which leaves all earlier moments without their memory. False if the machine is stuck. */
  skim(sieve: Sieve, untilStep: number, untilCycle: number): boolean {
    const canGoOn = skim(this.run, sieve, untilStep, untilCycle);
    if (this.run.step === this.last.step) return canGoOn && this.record();
    this.undo = new UndoLog(this.run.session.kernel.memory);
    this.moments = [this.capture(undefined)];
    return true;
  }

  /** Changes the machine where it is, so the last moment gives way to another. */
  edit(apply: Input['apply']): void {
    this.logged(() => this.run.give(apply, true));
    this.moments[this.moments.length - 1] = this.capture(this.last.from);
  }

  private logged<Result>(action: () => Result): Result {
    const { bus } = this.run.machine;
    const { memory } = this.run.session.kernel;
    bus.beforeStore = this.saveStore;
    memory.beforeHiddenChange = this.saveHidden;
    const result = action();
    this.run.settle();
    bus.beforeStore = memory.beforeHiddenChange = undefined;
    return result;
  }

  private capture(from: number | undefined): Moment {
    const { run, undo } = this;
    run.settle();
    const { step } = run;
    const { cpus, tasks, tally } = this.camera.take();
    return {
      step,
      cycle: cpus.reduce((latest, { cycle }) => Math.max(latest, cycle), 0),
      cpu: cpus[run.lastCpu],
      from,
      events: run.journal.eventsOf(step),
      cpus,
      tasks,
      tally,
      output: run.output,
      kernelSymbols: run.kernelSymbols,
      memory: undo,
      stores: undo.stores,
    };
  }
}
