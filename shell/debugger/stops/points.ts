/** The numbered list of breakpoints, watchpoints and catchpoints. */
import type { Moment } from '../../replay/moment';
import type { Sieve } from '../../replay/sieve';
import { CommandError, refuse } from '../errors';
import type { Term } from '../expressions/terms';
import type { Scope } from '../scope';

export interface Hit {
  /** Where the condition is evaluated. */
  readonly scope: Scope;
  /** What follows the name of the point, such as `, loop at spin.s:12`. */
  readonly detail: string;
}

export interface Trigger {
  readonly kind: 'breakpoint' | 'watchpoint' | 'catchpoint';
  readonly what: string;
  /** Whether it applies to the processes that are not followed too. */
  readonly isMachineWide?: boolean;
  /** For a breakpoint. Without a program, it is in the kernel. */
  readonly place?: { readonly address: number; readonly program: string | undefined };
  sieve(moment: Moment): Sieve;
  /** Makes a function that is to be shown the moments after `start`, in order. */
  detector(start: Moment): (moment: Moment) => Hit | undefined;
}

export interface Condition {
  readonly text: string;
  readonly term: Term;
}

export class Point {
  enabled = true;
  hits = 0;
  /** How many more hits to pass over. */
  ignored = 0;

  constructor(
    readonly number: number,
    readonly trigger: Trigger,
    readonly temporary: boolean,
    public condition: Condition | undefined,
  ) {}

  get name(): string {
    const { kind } = this.trigger;
    return `${this.temporary ? `Temporary ${kind}` : kind[0].toUpperCase() + kind.slice(1)} ${this.number}`;
  }

  /** Notes a hit. False if it is one of those to pass over. */
  counts(): boolean {
    this.hits++;
    if (this.ignored === 0) return true;
    this.ignored--;
    return false;
  }

  /** The message for a hit, unless the condition is false. As in gdb, a condition that fails stops the run. */
  judge({ scope, detail }: Hit): string | undefined {
    try {
      return this.condition?.term.value(scope) === 0 ? undefined : this.name + detail;
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      return `${this.name}${detail}\nError in its condition: ${error.message}`;
    }
  }
}

export class Points {
  all: Point[] = [];
  private lastNumber = 0;

  get enabled(): Point[] {
    return this.all.filter(({ enabled }) => enabled);
  }

  add(trigger: Trigger, temporary: boolean, condition: Condition | undefined): Point {
    const point = new Point(++this.lastNumber, trigger, temporary, condition);
    this.all.push(point);
    return point;
  }

  remove(points: readonly Point[]): void {
    this.all = this.all.filter((point) => !points.includes(point));
  }

  find(word: string): Point {
    if (!/^\d+$/.test(word))
      refuse(`Give a breakpoint's number${word && `, not "${word}"`}. "info breakpoints" lists them.`);
    const point = this.all.find(({ number }) => number === Number(word));
    return point ?? refuse(`No breakpoint number ${word}. "info breakpoints" lists them.`);
  }

  /** Numbers and ranges, such as `1 3-5`. None means all. As in gdb, the word `breakpoints` may come first. */
  select(text: string): Point[] {
    const list = text.replace(/^breakpoints\s*/, '');
    if (list === '') return this.all;
    return list.split(/\s+/).flatMap((word) => {
      const [, low, high] = /^(\d+)-(\d+)$/.exec(word) ?? [];
      return low
        ? this.all.filter(({ number }) => number >= Number(low) && number <= Number(high))
        : this.find(word);
    });
  }

  /** The breakpoints at an address of a task's program. */
  at(scope: Scope, address: number): Point[] {
    return this.all.filter(
      ({ trigger: { place } }) =>
        place?.address === address && (place.program ?? scope.task.program) === scope.task.program,
    );
  }
}
