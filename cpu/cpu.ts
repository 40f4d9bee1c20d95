/** One processor: its registers, its interrupts and its traps. execute/loop.ts runs its instructions. */
import { type Bus, PAGE_SIZE, type Width } from './bus';
import { execute } from './execute/loop';
import { Access, Mmu } from './mmu';
import { Psw, pswAfterReturn, pswAfterTrap } from './psw';
import type { Translator } from './translate/translator';
import { Cause, Fault, Line, mostUrgentInterrupt } from './trap';
import { Workspace } from './workspace';

// Each load and store uses these, and a name of this module is quicker to reach than an imported one.
const { LOAD, STORE } = Access;
const { KERNEL } = Psw;
const PAGE_MASK = PAGE_SIZE - 1;

/** The TypeScript side of the machine, as the CPU sees it. */
export interface Supervisor {
  /** Runs one or more steps of kernel code. Returns true when the kernel is done and `kcall` completes. */
  kcall(cpu: Cpu): boolean;
  /** Runs the current task's hosted program. Returns false if it has none. */
  hcall(cpu: Cpu): boolean;
  /** These two only observe: they are told of each mode switch just after it. */
  trapTaken(cpu: Cpu): void;
  trapReturned(cpu: Cpu): void;
}

export class Cpu {
  readonly x: Int32Array;
  pc = 0;
  psw: number = Psw.KERNEL;

  /** Where a trap goes, and what it leaves behind: the old pc, the cause, and the address at fault. */
  stvec = 0;
  sepc = 0;
  scause = 0;
  stval = 0;
  sscratch = 0;
  /** The interrupt lines that are enabled. */
  sie = 0;
  /** The timer line is high from this cycle on. */
  stimecmp = Infinity;
  readonly mmu: Mmu;

  /** This CPU's own time. The machine keeps the CPUs' times close together. */
  cycle = 0;
  instret = 0;
  /** Waiting in `wfi`. */
  halted = false;
  haltedCycles = 0;

  /** Where the instruction being executed will go on to. It is signed, because V8 is slow with larger numbers. */
  nextPc = 0;
  /** The cycle at which the `run` in progress must end. */
  runsUntil = 0;

  /**
   * For an onlooker: told of each call and each jump through a register, with the numbers of the
   * registers linked and jumped through. pc is still the jump's, and nextPc is its target.
   */
  afterJump: ((link: number, base: number) => void) | undefined = undefined;

  /** For an onlooker: told before each instruction is fetched. While it is set, `run` executes one at a time. */
  beforeInstruction: (() => void) | undefined = undefined;

  readonly workspace: Int32Array;
  /** Runs user code, if the machine has one. */
  translator: Translator | undefined = undefined;

  private raisedLines = 0;
  private raisedAt = 0;
  private finishedUserCycles = 0;
  private enteredUserAt = 0;

  constructor(
    readonly id: number,
    readonly bus: Bus,
    readonly supervisor: Supervisor,
  ) {
    this.workspace = bus.workspaceOf(id);
    this.x = this.workspace.subarray(Workspace.REGISTERS, Workspace.REGISTERS + 32);
    this.mmu = new Mmu(bus, this.workspace);
  }

  get inUserMode(): boolean {
    return !(this.psw & KERNEL);
  }

  get userCycles(): number {
    return this.finishedUserCycles + (this.inUserMode ? this.cycle - this.enteredUserAt : 0);
  }

  get pendingLines(): number {
    return this.cycle >= this.stimecmp ? this.raisedLines | Line.TIMER : this.raisedLines;
  }

  /** When this CPU next has something to do. An enabled line ends `wfi`, even with interrupts masked. */
  get readyAt(): number {
    if (!this.halted) return this.cycle;
    const line = this.raisedLines & this.sie ? this.raisedAt : Infinity;
    const timer = this.sie & Line.TIMER ? this.stimecmp : Infinity;
    return Math.max(this.cycle, Math.min(line, timer));
  }

  /** Takes one interrupt or executes one instruction. */
  step(): void {
    this.run(0);
  }

  /** Takes one step, then goes on until a cycle, a trap, or any other call of `endRun`. */
  run(until: number): void {
    const enabled = this.inUserMode || this.psw & Psw.INTERRUPTS ? this.sie : 0;
    const lines = this.pendingLines & enabled;
    if (lines !== 0) {
      this.trap(mostUrgentInterrupt(lines), 0);
      this.cycle++;
      return;
    }
    try {
      // Of the interrupt lines, only the timer's can rise by itself while this loop runs.
      this.runsUntil = enabled & Line.TIMER ? Math.min(until, this.stimecmp) : until;
      this.beforeInstruction?.();
      if (this.beforeInstruction) this.endRun();
      if (this.translator && this.inUserMode) this.translator.execute(this);
      else execute(this);
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      this.trap(thrown.cause, thrown.value);
      this.cycle++;
    }
  }

  /** Ends the `run` in progress after this instruction. For whatever may have changed who runs next, or when. */
  endRun(): void {
    this.runsUntil = 0;
  }

  /** The hardware's part of a trap: save pc, PSW and cause, enter kernel mode, jump to `stvec`. */
  trap(cause: number, value: number): void {
    this.finishedUserCycles = this.userCycles;
    this.sepc = this.pc;
    this.scause = cause;
    this.stval = value >>> 0;
    this.psw = pswAfterTrap(this.psw);
    this.pc = this.stvec;
    this.nextPc = this.pc | 0;
    this.bus.release(this.id);
    this.endRun();
    this.supervisor.trapTaken(this);
  }

  /** `sret`: the reverse of a trap. */
  returnFromTrap(): void {
    this.psw = pswAfterReturn(this.psw);
    this.nextPc = this.sepc & ~3;
    this.pc = this.nextPc >>> 0;
    this.enteredUserAt = this.cycle + 1;
    this.endRun();
    this.supervisor.trapReturned(this);
  }

  /**
   * For an instruction that is executed again and again, as `kcall` is for each kernel step. If nothing is due
   * before the next time, this counts the present one as over, and saves going round the machine's loop.
   */
  repeatAtOnce(): boolean {
    const next = this.cycle + 1;
    if (next >= this.runsUntil) return false;
    this.instret++;
    this.cycle = next;
    return true;
  }

  enableInterrupts(): void {
    this.psw |= Psw.INTERRUPTS;
    this.endRun();
  }

  jump(target: number): void {
    if (target & 3) throw new Fault(Cause.MISALIGNED_JUMP, target);
    this.nextPc = target | 0;
  }

  /** A record is kept, because a wild jump faults only at its target. */
  jumpThroughRegister(target: number): void {
    this.jump(target);
    this.workspace[Workspace.JUMPED_FROM] = this.pc;
    this.workspace[Workspace.JUMPED_TO] = target;
  }

  /** The address of the last jump through a register, if it went to `target`. */
  jumpTo(target: number): number | undefined {
    const { workspace } = this;
    const from = workspace[Workspace.JUMPED_FROM] >>> 0;
    return from !== 0 && workspace[Workspace.JUMPED_TO] === (target | 0) ? from : undefined;
  }

  load(address: number, width: Width): number {
    if (!crossesPage(address, width)) {
      return this.bus.read(this.mmu.translate(address, LOAD, this.inUserMode), width);
    }
    const bytes = this.translateEachByte(address, width, LOAD);
    return bytes.reduce((value, physical, index) => value | (this.bus.read(physical, 1) << (8 * index)), 0);
  }

  store(address: number, width: Width, value: number): void {
    if (!crossesPage(address, width)) {
      this.bus.write(this.mmu.translate(address, STORE, this.inUserMode), width, value);
      return;
    }
    for (const [index, physical] of this.translateEachByte(address, width, STORE).entries()) {
      this.bus.write(physical, 1, value >>> (8 * index));
    }
  }

  /** Both pages are checked before either is touched, so a fault leaves no half-done store. */
  private translateEachByte(address: number, width: Width, access: Access): number[] {
    return Array.from({ length: width }, (_, index) =>
      this.mmu.translate(address + index, access, this.inUserMode),
    );
  }

  raiseLine(line: number, at: number): void {
    if (!(this.raisedLines & this.sie)) this.raisedAt = at;
    this.raisedLines |= line;
    this.endRun();
  }

  lowerLine(line: number): void {
    this.raisedLines &= ~line;
  }

  /** Ends `wfi`, skipping the time in which nothing happened. */
  wake(): void {
    const at = this.readyAt;
    this.haltedCycles += at - this.cycle;
    this.cycle = at;
    this.halted = false;
  }
}

function crossesPage(address: number, width: Width): boolean {
  return (address & PAGE_MASK) + width - 1 > PAGE_MASK;
}
