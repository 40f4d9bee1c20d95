/** Writes down an exercise's solution from the kernel's events, as it runs. Times are in cycles. */

import { CYCLES_PER_MS } from '../../cpu/clock';
import type { KernelEvent } from '../../kernel/events';
import type { Kernel } from '../../kernel/kernel';
import { hasTrait } from '../../kernel/sched/policies/names';
import { READY_LISTED } from '../../kernel/sched/textbook/board';
import { ExerciseError } from './errors';
import type { Exercise } from './exercise';
import { rounded } from './scale';
import { type Decision, nameOf, type Run, type Slice, type Solution, type Wait } from './solution';
import { sum } from './totals';

/** A schedule longer than this is of no use to anyone, and would take minutes. */
const MOST_SLICES = 3_000_000;
const SLICES_PER_CHECK = 50_000;

interface Followed {
  readonly run: Run;
  readonly thread: number;
  /** Shared by the run's threads. */
  readonly counts: { living: number; blocked: number; blockedSince?: number };
  turn?: { readonly cpu: number; readonly start: number; readonly workStart: number };
}

export class Scribe {
  private readonly runs: Run[];
  private readonly slices: Slice[] = [];
  private readonly waits: Wait[] = [];
  private readonly decisions: Decision[] = [];
  private readonly followed = new Map<number, Followed>();
  private readonly latest: (Slice | undefined)[] = [];
  private newest: Followed | undefined;
  private started = 0;
  private worked = 0;

  constructor(
    private readonly exercise: Exercise,
    private readonly kernel: Kernel,
  ) {
    this.runs = exercise.jobs.map((release) => ({ release, status: 'unfinished', blocked: 0 }));
    kernel.events.on('fork', (event) => this.created(event));
    kernel.events.on('state', (event) => this.stateChanged(event));
    kernel.events.on('decision', (event) => this.decided(event));
    if (exercise.settings.explains && hasTrait(exercise.policy, "is Linux's")) this.explainLinux();
  }

  /** Gives up early on a run that, at this rate, would be far too long. */
  checkLength(): void {
    if (this.slices.length < SLICES_PER_CHECK) return;
    const { jobs, until, scale, settings } = this.exercise;
    const total = sum(jobs.map(({ declared, threads }) => threads * sum(declared.bursts ?? [])));
    // Whatever the longest job has left may run alone, in one slice.
    const longest = jobs.reduce((most, { declared }) => Math.max(most, sum(declared.bursts ?? [])), 0);
    const done = Math.max(this.worked / (2 * (total - longest)), this.kernel.machine.now / until);
    if (this.slices.length < MOST_SLICES * Math.min(1, done)) return;
    throw new ExerciseError(
      `with a quantum of ${scale.show(settings.quantum)} the schedule would have millions of slices; give a larger --quantum, or stop sooner with --until`,
    );
  }

  finish(): Solution {
    const { exercise, runs, slices, waits, decisions } = this;
    const lastEnd = runs.reduce(
      (latest, { endedAt = Infinity }) => Math.max(latest, endedAt),
      exercise.horizon,
    );
    const end = Math.min(exercise.until, lastEnd);
    if (this.started < runs.length)
      throw new ExerciseError('too many jobs are there at once: the machine ran out of memory or pids');
    if (end === Infinity)
      throw new ExerciseError('the schedule is too long to be counted exactly; use a larger unit');
    for (const followed of this.followed.values()) {
      this.endTurn(followed, end);
      this.countBlocked(followed, end, -followed.counts.blocked);
    }
    const position = ({ release }: Run): number => release.declared.position ?? 0;
    return {
      exercise,
      runs: [...runs].sort((a, b) => position(a) - position(b)),
      slices,
      waits,
      decisions,
      end,
    };
  }

  /** The kernel makes the threads in the order of the set. */
  private created({ child, cycle }: KernelEvent<'fork'>): void {
    const task = this.kernel.tasks.find(child);
    if (!task?.scheduling.declared) return;
    if (task.isLeader) {
      const run = this.runs[this.started++];
      this.newest = { run, thread: 1, counts: { living: 0, blocked: 0 } };
      this.note(cycle, 'arrive', run, `${run.release.declared.name} arrives`);
    } else if (this.newest) this.newest = { ...this.newest, thread: this.newest.thread + 1 };
    if (!this.newest) return;
    this.newest.counts.living++;
    this.followed.set(child, this.newest);
  }

  private stateChanged({ task, from, to, cpu, cycle }: KernelEvent<'state'>): void {
    const followed = this.followed.get(task);
    if (!followed) return;
    const { run, counts } = followed;
    if (from === 'running') this.endTurn(followed, cycle);
    if (to === 'running') {
      const workStart = this.kernel.scheduler.switchCost.endsAt(this.kernel.processors.all[cpu]);
      followed.turn = { cpu, start: cycle, workStart: Math.max(cycle, workStart) };
    } else if (to === 'interruptible') {
      this.countBlocked(followed, cycle, 1);
      this.note(cycle, 'block', run, `${nameOf(followed)} blocks for I/O`);
    } else if (from === 'interruptible') {
      this.countBlocked(followed, cycle, -1);
      if (run.status === 'unfinished') this.note(cycle, 'wake', run, `${nameOf(followed)} is back from I/O`);
    } else if (to === 'zombie') {
      this.followed.delete(task);
      counts.living--;
      this.countBlocked(followed, cycle, 0);
      if (run.status === 'unfinished') this.note(cycle, 'finish', run, `${nameOf(followed)} finishes`);
      if (counts.living > 0) return;
      run.endedAt = cycle;
      if (run.status === 'unfinished') run.status = 'finished';
    }
  }

  private decided({ task, cycle, onCpu, outcome, why, rule, ready }: KernelEvent<'decision'>): void {
    const followed = this.followed.get(task);
    if (!followed) return;
    const { run } = followed;
    if (outcome === 'abort' || outcome === 'refuse') run.status = outcome === 'abort' ? 'aborted' : 'refused';
    this.decisions.push({ cycle, onCpu, outcome, why, rule, ready, run, runner: nameOf(followed) });
  }

  /** Linux's classes give their reasons in the events that every class emits, in terms of pids and milliseconds. */
  private explainLinux(): void {
    const { events, scheduler, tasks } = this.kernel;
    const named = (tid: number): string => {
      const followed = this.followed.get(tid);
      return followed ? nameOf(followed) : `pid ${tid}`;
    };
    const explain = (
      outcome: Decision['outcome'],
      { task, why, cycle }: KernelEvent<'pick' | 'need-resched' | 'migrate'>,
    ): void => {
      const [run, subject] = [this.followed.get(task)?.run, tasks.find(task)];
      if (!run || !subject) return;
      const onCpu = subject.scheduling.cpu;
      const ready = outcome === 'run' ? [named(task)] : [];
      for (const { tid } of scheduler.classOf(subject).queues[onCpu].waiting())
        if (ready.push(named(tid)) >= READY_LISTED) break;
      const worded = why
        .replace(/(-?[\d.e+]+) ms/g, (_, ms) =>
          rounded(this.exercise.scale.units(Number(ms) * CYCLES_PER_MS)),
        )
        .replace(/pid (\d+)/g, (_, tid) => named(Number(tid)));
      this.decisions.push({
        cycle,
        onCpu,
        outcome,
        why: outcome === 'wait' ? `${named(task)} moves: ${worded}` : worded,
        ready,
        run,
        runner: named(task),
      });
    };
    events.on('pick', (event) => explain('run', event));
    events.on('need-resched', (event) => explain('preempt', event));
    events.on('migrate', (event) => explain('wait', event));
  }

  private note(cycle: number, outcome: Decision['outcome'], run: Run, why: string): void {
    if (this.exercise.settings.explains) this.decisions.push({ cycle, outcome, run, why });
  }

  private countBlocked({ run, counts }: Followed, now: number, change: number): void {
    if (counts.blockedSince !== undefined && counts.blockedSince < now) {
      run.blocked += now - counts.blockedSince;
      this.waits.push({ start: counts.blockedSince, end: now, run });
    }
    counts.blocked += change;
    counts.blockedSince = counts.blocked > 0 && counts.blocked === counts.living ? now : undefined;
  }

  private endTurn(followed: Followed, now: number): void {
    const { turn, run, thread } = followed;
    if (!turn) return;
    const { cpu, start, workStart } = turn;
    followed.turn = undefined;
    this.addSlice({ cpu, start, end: Math.min(workStart, now), run, thread, isSwitch: true });
    this.addSlice({ cpu, start: workStart, end: now, run, thread, isSwitch: false });
  }

  private addSlice(slice: Slice): void {
    const { cpu, start, end, run, thread, isSwitch } = slice;
    if (end <= start) return;
    if (!isSwitch) this.worked += end - start;
    const last = this.latest[cpu];
    if (last?.end === start && last.run === run && last.thread === thread && last.isSwitch === isSwitch)
      last.end = end;
    else {
      this.latest[cpu] = slice;
      if (this.slices.push(slice) % SLICES_PER_CHECK === 0) this.kernel.machine.pause();
    }
  }
}
