/** One trace as it grows: a CPU's, or a thread's. Long runs of a program's instructions are folded as they come. */
import type { Symbols } from '../session/symbols';

export interface InstructionRow {
  readonly kind: 'instruction';
  readonly cycle: number;
  readonly who: string;
  readonly pc: number;
  readonly word: number;
  readonly symbols: Symbols | undefined;
}

export type Row =
  | InstructionRow
  /** Something that the kernel did. */
  | { readonly kind: 'work'; readonly cycle: number; readonly who: string; readonly text: string }
  | { readonly kind: 'fold'; readonly instructions: number; readonly ticks: number }
  /** Why the dispatcher runs, or why it chose as it did. */
  | { readonly kind: 'rule'; readonly text: string };

export class Lane {
  private readonly rows: Row[] = [];
  /** The run in progress: its length, its latest instructions, and the clock ticks that it has outlasted. */
  private length = 0;
  private tail: InstructionRow[] = [];
  private ticks = 0;

  /** `context` is how many instructions to keep at each end of a run. */
  constructor(
    readonly title: string,
    private readonly context: number,
  ) {}

  get size(): number {
    return this.rows.length;
  }

  execute(row: InstructionRow): void {
    if (this.length++ < this.context) this.rows.push(row);
    // One more than is wanted is kept, since a fold of one instruction would save nothing.
    else if (this.tail.push(row) > this.context + 1) this.tail.shift();
  }

  /** A clock interrupt that changed nothing does not end the run. */
  tick(): void {
    this.ticks++;
  }

  add(row: Row): void {
    this.endRun();
    this.rows.push(row);
  }

  finish(): readonly Row[] {
    this.endRun();
    return this.rows;
  }

  private endRun(): void {
    const { context, ticks } = this;
    const instructions = this.length > 2 * context + 1 ? this.length - 2 * context : 0;
    if (instructions > 0 || ticks > 0) this.rows.push({ kind: 'fold', instructions, ticks });
    for (const row of instructions > 0 ? this.tail.slice(1) : this.tail) this.rows.push(row);
    this.length = this.ticks = 0;
    this.tail = [];
  }
}
