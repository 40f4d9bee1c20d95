/** Deciding where a move stops: at a point, at its goal, or at something that the program did. */
import { Cause, causeName } from '../../../cpu/trap';
import { signalName, signalText } from '../../../kernel/abi/signals';
import type { KernelEvent } from '../../../kernel/events';
import { eventOf, findTask, type Moment } from '../../replay/moment';
import { merged, type Sieve } from '../../replay/sieve';
import type { Lookout } from '../../replay/timeline';
import { Scope } from '../scope';
import { endingText } from '../words/narration';
import { taskName } from '../words/values';
import type { Following } from './following';
import type { Goal } from './goals';
import type { Hit, Point } from './points';

export interface Stop {
  readonly step: number;
  /** Empty if the move simply got where it was going. */
  readonly message: string;
  readonly point?: Point;
}

export interface Plan {
  readonly following: Following;
  readonly points: readonly Point[];
  readonly goal?: Goal;
}

export function isEbreak(event: KernelEvent): boolean {
  return event.kind === 'trap' && event.cause === causeName(Cause.BREAKPOINT);
}

/** Finds every reason to stop, in either direction. */
class Finder {
  private readonly detectors: readonly { point: Point; detect: (moment: Moment) => Hit | undefined }[];
  /** The goal's thread, or the child that has taken its place. */
  tid: number | undefined;

  constructor(
    private readonly plan: Plan,
    start: Moment,
  ) {
    this.detectors = plan.points.map((point) => ({ point, detect: point.trigger.detector(start) }));
    this.tid = plan.goal?.tid;
  }

  sieve(moment: Moment): Sieve {
    const { points, goal, following } = this.plan;
    const events = (event: KernelEvent): boolean =>
      isEbreak(event) ||
      event.kind === 'exec' ||
      (event.kind === 'signal' && event.fault !== undefined) ||
      (event.kind === 'state' && event.to === 'zombie') ||
      (event.kind === 'fork' && following.forkMode === 'child');
    const goals = goal ? [goal.sieve(moment, this.tid ?? goal.tid)] : [];
    return [...goals, ...points.map(({ trigger }) => trigger.sieve(moment))].reduce(merged, { events });
  }

  stopsAt(moment: Moment): Stop[] {
    const { step } = moment;
    const stops: Stop[] = [];
    for (const { point, detect } of this.detectors) {
      const hit = detect(moment);
      const message = hit && point.judge(hit);
      if (message) stops.push({ step, message, point });
    }
    const mishap = moment.events.length > 0 && this.plan.following.includes(moment) && mishapAt(moment);
    if (mishap) stops.push({ step, message: mishap });
    const { goal } = this.plan;
    if (goal?.isReached(moment, this.tid ?? goal.tid)) stops.push({ step, message: '' });
    return stops;
  }
}

function mishapAt(moment: Moment): string | undefined {
  const scope = new Scope(moment);
  if (moment.events.some(isEbreak))
    return `Breakpoint (ebreak), ${scope.located(moment.cpu.task.trap?.pc ?? 0)}`;
  for (const event of moment.events) {
    if (event.kind !== 'signal' || !event.fault) continue;
    const { signal, fault } = event;
    const written = scope.lineAt(fault.pc)?.text ?? '';
    const code = written.replace(/#.*/, '').trim().replace(/\s+/g, ' ');
    return [
      `${taskName(scope.task)} received signal ${signalName(signal)}, ${signalText(signal)}: ${fault.description},`,
      `at ${scope.located(fault.pc)}${code && `: ${code}`}`,
    ].join('\n');
  }
  return undefined;
}

export interface ForwardPlan extends Plan {
  /** Whether the end of the followed process stops the move, or is only mentioned. */
  readonly stopsAtEnd: boolean;
  mention(text: string): void;
  /** Shown each moment that the move passes without stopping, which includes every execve. */
  passes(moment: Moment): void;
}

export class ForwardLookout implements Lookout {
  stops: Stop[] = [];
  private readonly finder: Finder;
  /** The process has ended, but the switch away from it is still to be seen. */
  private isLeaving: boolean;

  constructor(
    private readonly plan: ForwardPlan,
    start: Moment,
  ) {
    this.finder = new Finder(plan, start);
    this.isLeaving = plan.stopsAtEnd && !plan.goal && plan.following.threadsAt(start).length === 0;
  }

  sieve(moment: Moment): Sieve {
    return this.isLeaving ? { everyStep: true } : this.finder.sieve(moment);
  }

  stopsAt(moment: Moment): boolean {
    const child = this.plan.following.notice(moment);
    if (child !== undefined) {
      this.plan.mention(`[Following the child, pid ${child}]`);
      if (this.finder.tid === moment.cpu.task.tid) this.finder.tid = child;
    }
    const renumbered = eventOf(moment, 'renumber');
    if (renumbered && renumbered.from === this.finder.tid) this.finder.tid = renumbered.to;
    this.stops = this.finder.stopsAt(moment).filter(({ point }) => !point || point.counts());
    const end = moment.events.length > 0 && this.endAt(moment);
    if (end) this.reachEnd(moment, end);
    if (this.isLeaving && this.plan.following.isGone(moment))
      this.stops.push({ step: moment.step, message: '' });
    if (this.stops.length === 0) this.plan.passes(moment);
    return this.stops.length > 0;
  }

  /** A catchpoint may be waiting for the last process switch, which comes after the process is a zombie. */
  private reachEnd(moment: Moment, message: string): void {
    const { stopsAtEnd, goal, points, mention } = this.plan;
    this.isLeaving = stopsAtEnd && !goal && points.some(({ trigger }) => trigger.isMachineWide);
    if (stopsAtEnd && !this.isLeaving) this.stops.push({ step: moment.step, message });
    else mention(message);
  }

  /** The end of the followed process, or of the thread that the goal was for. */
  private endAt(moment: Moment): string | undefined {
    const { task } = moment.cpu;
    const { following } = this.plan;
    if (!moment.events.some((event) => event.kind === 'state' && event.to === 'zombie') || !task.ending)
      return undefined;
    const isLast = following.pidAt(moment.step) === task.pid && following.threadsAt(moment).length === 0;
    if (!isLast && task.tid !== this.finder.tid) return undefined;
    return `[${taskName((isLast && findTask(moment, task.pid)) || task)} ${endingText(task.ending)}]`;
  }
}

/** Never stops, but keeps the latest stops before a step. A watchpoint's is just before the change, as in gdb. */
export function backwardLookout(plan: Plan, start: Moment, before: number, found: Stop[]): Lookout {
  const finder = new Finder(plan, start);
  return {
    sieve: (moment) => finder.sieve(moment),
    stopsAt: (moment) => {
      for (const stop of finder.stopsAt(moment)) {
        const step = stop.point?.trigger.kind === 'watchpoint' ? stop.step - 1 : stop.step;
        if (step >= before || step < (found.at(0)?.step ?? 0)) continue;
        if (step !== found.at(0)?.step) found.length = 0;
        found.push({ ...stop, step });
      }
      return false;
    },
  };
}
