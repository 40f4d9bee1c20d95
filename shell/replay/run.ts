/**
 * One machine on its way through a log. Kernel stacks are generators, so a machine can be neither copied
 * nor reversed: to get to an earlier step, another run starts from boot.
 */
import type { TerminalPort } from '../../cpu/devices/terminal';
import type { Machine, StopReason } from '../../cpu/machine';
import { Cause } from '../../cpu/trap';
import type { Command } from '../commands/index';
import { Session, type SessionOptions } from '../session/session';
import type { Symbols } from '../session/symbols';
import { Journal, type Output, outputAfter } from './journal';
import type { Input, Log } from './log';

export type RunSettings = Omit<SessionOptions, 'terminal' | 'extraCommands' | 'fromHost'>;

/** What an onlooker may ask about its own run. */
export interface RunContext {
  /** These two are not to be used before `attach`. */
  readonly session: Session;
  readonly journal: Journal;
  /** The present step has happened before, so whatever it did to the host must not be done again. */
  readonly replaying: boolean;
  /** For a command that asks the host something: a replay gets the first answer, and `ask` is not called. */
  fromHost<Answer>(ask: () => Answer): Answer;
}

/** The host's side of one run. Several runs can exist at once, so onlookers must not share what they collect. */
export interface Onlooker extends TerminalPort {
  /** These must behave the same in every run. */
  readonly commands?: readonly Command[];
  /** Called before the first cycle. */
  attach?(session: Session): void;
}

/** These two traps are instructions that complete, so `instret` has counted them. */
const COUNTED_TRAPS: readonly number[] = [Cause.USER_ECALL, Cause.KERNEL_ECALL, Cause.BREAKPOINT];

function bytesIn(answer: unknown): number {
  if (answer instanceof Uint8Array || typeof answer === 'string') return answer.length;
  const parts = typeof answer === 'object' && answer !== null ? Object.values(answer) : [];
  return parts.reduce((sum: number, part) => sum + bytesIn(part), 0);
}

export class Run<Watcher extends Onlooker = Onlooker> implements RunContext {
  readonly session: Session;
  readonly machine: Machine;
  readonly onlooker: Watcher;
  readonly journal: Journal;
  readonly kernelSymbols: Symbols;
  output: Output = { tail: new Uint8Array(), total: 0 };
  /** The CPU that took the last step. */
  lastCpu = 0;
  /** How many times a program has waited for the terminal. */
  inputRequests = 0;
  private arrivedAt = 0;
  private isGivingInput = false;
  private uncountedTraps = 0;
  private inputsUsed = 0;
  private answersUsed = 0;
  private remarksUsed = 0;

  constructor(
    settings: RunSettings,
    private readonly log: Log<Watcher>,
    createOnlooker: (context: RunContext) => Watcher,
  ) {
    this.onlooker = createOnlooker(this);
    this.session = new Session({
      ...settings,
      terminal: {
        write: (bytes, stream) => {
          // A replay does not stop for a remark, so its place among the output is found by counting bytes.
          this.repeatRemarks(Infinity);
          this.output = outputAfter(this.output, bytes);
          this.onlooker.write(bytes, stream);
        },
        inputRequested: () => {
          this.inputRequests++;
          this.onlooker.inputRequested?.();
        },
      },
      extraCommands: this.onlooker.commands,
      fromHost: (ask) => this.fromHost(ask),
    });
    this.machine = this.session.kernel.machine;
    this.kernelSymbols = this.session.kernelSymbols;
    this.journal = new Journal(this.session.kernel, () => (this.isGivingInput ? this.step : this.step + 1));
    this.session.kernel.events.on('trap', () => {
      if (!COUNTED_TRAPS.includes(this.machine.active.scause)) this.uncountedTraps++;
    });
    this.onlooker.attach?.(this.session);
    this.applyEdits();
  }

  /** How many instructions, trap entries and kernel steps there have been, on all CPUs. */
  get step(): number {
    let steps = this.uncountedTraps;
    for (const cpu of this.machine.cpus) steps += cpu.instret;
    return steps;
  }

  get replaying(): boolean {
    return this.step < this.log.frontier;
  }

  /** Whether only new input could make anything happen. */
  get isStuck(): boolean {
    return this.machine.nextActivityAt === Infinity && !this.nextInput;
  }

  fromHost<Answer>(ask: () => Answer): Answer {
    const { answers } = this.log;
    if (this.answersUsed < answers.length) return answers[this.answersUsed++] as Answer;
    const answer = ask();
    if (this.log.makeRoom(bytesIn(answer))) this.answersUsed = answers.push(answer);
    return answer;
  }

  /** Like Machine.run, but it also stops at a step, and gives the logged inputs on the way. */
  advance(untilCycle: number, untilStep = Infinity): StopReason {
    while (this.step < untilStep) {
      while (this.nextInput?.step === this.step) this.applyNextInput();
      const steps = Math.min(untilStep, this.nextInput?.step ?? Infinity) - this.step;
      const reason = this.runAtMost(steps, untilCycle);
      this.arrive();
      if (reason) return reason;
    }
    return 'time';
  }

  /** Takes single steps until `isEnough`, which is asked after each. False if the machine is stuck. */
  stepUntil(isEnough: () => boolean): boolean {
    for (let enough = false; !enough; ) {
      while (this.nextInput?.step === this.step) this.applyNextInput();
      let left = (this.nextInput?.step ?? Infinity) - this.step;
      for (; left > 0 && !enough && this.machine.step(); left--) enough = isEnough();
      this.arrive();
      if (!enough && left > 0) return false;
    }
    return true;
  }

  /**
   * Lets the machine decide whose turn is next, unless that means skipping idle time. After this its state
   * depends on the step alone, and not on how the run was sliced.
   */
  settle(): void {
    if (this.machine.cpus.some((cpu) => !cpu.halted)) this.machine.nextCpu();
  }

  /** Gives new input. Whatever was logged beyond this point is forgotten. */
  give(apply: Input['apply'], isEdit: boolean, bytes = 0): void {
    const { log, step } = this;
    if (log.makeRoom(bytes)) {
      log.cut(step, this.inputsUsed, this.answersUsed, this.remarksUsed);
      this.inputsUsed = log.inputs.push({ step, isEdit, apply });
    }
    this.apply(apply);
  }

  /** Acts on the onlooker, now and in later runs. Unlike an input, this leaves the logged future as it is. */
  remark(apply: (onlooker: Watcher) => void): void {
    const { log, step, output } = this;
    if (log.makeRoom(0)) log.remarks.splice(this.remarksUsed++, 0, { step, written: output.total, apply });
    apply(this.onlooker);
  }

  /** Wraps an action that reads the clock, which in a replay may not have been left to wait as long. */
  timed(action: Input['apply']): Input['apply'] {
    this.settle();
    const at = this.machine.now;
    return (session) => {
      const { machine } = session.kernel;
      machine.after(at - machine.now, () => action(session));
    };
  }

  private get nextInput(): Input | undefined {
    return this.log.inputs[this.inputsUsed];
  }

  private applyNextInput(): void {
    this.apply(this.log.inputs[this.inputsUsed++].apply);
  }

  private apply(input: Input['apply']): void {
    this.settle();
    this.isGivingInput = true;
    input(this.session);
    this.isGivingInput = false;
    this.journal.version++;
  }

  private arrive(): void {
    const { step } = this;
    if (step !== this.arrivedAt) this.lastCpu = this.machine.active.id;
    this.arrivedAt = step;
    this.log.frontier = Math.max(this.log.frontier, step);
    this.repeatRemarks(step);
    this.applyEdits();
  }

  private repeatRemarks(untilStep: number): void {
    const { remarks } = this.log;
    for (; this.remarksUsed < remarks.length; this.remarksUsed++) {
      const remark = remarks[this.remarksUsed];
      if (remark.step > untilStep || remark.written > this.output.total) return;
      remark.apply(this.onlooker);
    }
  }

  private applyEdits(): void {
    const { inputs } = this.log;
    for (let index = this.inputsUsed; inputs[index]?.step === this.step; index++) {
      while (inputs[index].isEdit && this.inputsUsed <= index) this.applyNextInput();
    }
  }

  /** Except on an ideal CPU, a step takes a cycle at least, which says how far it is safe to run. */
  private runAtMost(steps: number, untilCycle: number): StopReason | undefined {
    const { machine } = this;
    const earliest = Math.min(machine.nextActivityAt, ...machine.cpus.map((cpu) => cpu.readyAt));
    const stepsAreFree = machine.isIdeal && steps !== Infinity;
    const safeCycle = earliest + (stepsAreFree ? 0 : Math.floor(steps / machine.cpus.length));
    if (safeCycle >= untilCycle) return machine.run(untilCycle);
    const before = this.step;
    if (machine.run(safeCycle) === 'paused') return 'paused';
    if (this.step > before) return undefined;
    if (!machine.nextCpu(untilCycle)) return untilCycle === Infinity ? 'idle' : 'time';
    machine.step();
    return undefined;
  }
}
