/**
 * Moving through a recording in both directions. A few reels stand at different places in it: a move uses
 * their moments where it can, else runs the nearest one on, and else replays from boot. Every move is a
 * generator that yields its progress, so that the host stays alive and can cancel it.
 */
import type { Input } from './log';
import type { Moment } from './moment';
import type { Recording } from './recording';
import { Reel } from './reel';
import type { Sieve } from './sieve';

export interface Progress {
  readonly cycle: number;
  /** From 0 to 1, if the end is known: then the machine is replaying. */
  readonly fraction?: number;
  /** Only input could make anything happen. Without any, the move ends here. */
  readonly isStuck?: boolean;
}

export type Work<Result = void> = Generator<Progress, Result, void>;

/** What a search is looking for. It is shown moments in order, from just after the one that it was made for. */
export interface Lookout {
  /** Which of the steps after this one it needs to see. */
  sieve(moment: Moment): Sieve;
  stopsAt(moment: Moment): boolean;
}

export interface Limit {
  readonly step?: number;
  readonly cycle?: number;
}

export type Outcome = 'found' | 'limit' | 'stuck' | 'interrupted';

/** A seek was given up, and the timeline is where it was. The message says why. */
export class Cancelled extends Error {}

const REEL_LENGTH = 30_000;
const MOST_REELS = 4;
const SLICE_MS = 12;
const SKIM_STEPS = 100_000;
/** A sieve that lets every step through is not asked for again until after this many. */
const STEPS_PER_SIEVE = 32;
const NOTHING: Lookout = { sieve: () => ({}), stopsAt: () => false };

export class Timeline {
  now: Moment;
  /** Set from outside, to end the move under way. */
  interrupted = false;
  private reel: Reel;
  private reels: Reel[];

  constructor(
    private readonly recording: Recording,
    private readonly reelLength = REEL_LENGTH,
  ) {
    this.reel = new Reel(recording.present, reelLength);
    this.reels = [this.reel];
    this.now = this.reel.last;
  }

  /** Whether no machine has been further than this. */
  get isAtFrontier(): boolean {
    return this.now === this.reel.last && !this.reel.run.replaying;
  }

  /** Goes forward until the lookout says so. */
  *search(lookout: Lookout, limit: Limit = {}): Work<Outcome> {
    const [outcome, moment] = yield* this.scan(this.reel, this.now, lookout, limit, 2 * this.reelLength);
    this.now = moment;
    if (outcome === 'interrupted') this.leadOut();
    return outcome;
  }

  /**
   * Records a few more steps. Where a running machine is stopped by hand is arbitrary anyway, and this way
   * there is something to go back through at once.
   */
  leadOut(): void {
    const { reel } = this;
    const wanted = reel.first.step + this.reelLength / 10;
    if (this.now !== reel.last) return;
    while (reel.last.step < wanted && reel.last.cpus.some(({ halted }) => !halted) && reel.record());
    this.now = reel.last;
    this.notePresent(reel);
  }

  /** Goes to a step that has been taken before. */
  *seek(step: number): Work {
    const reel = this.reels.find((each) => each.at(step)) ?? (yield* this.replayTo({ step }));
    this.moveTo(reel, reel.at(step) ?? reel.last);
  }

  /** Goes back to the first step that ended at this cycle or later. */
  *seekCycle(cycle: number): Work {
    const covers = ({ first, last }: Reel): boolean => first.cycle < cycle && cycle <= last.cycle;
    const reel = this.reels.find(covers) ?? (yield* this.replayTo({ cycle }));
    let { step } = reel.last;
    while ((reel.at(step - 1)?.cycle ?? -1) >= cycle) step--;
    this.moveTo(reel, reel.at(step) ?? reel.last);
  }

  /**
   * Shows a fresh lookout each stretch of the past up to now, the latest stretch first, until `isDone`.
   * Nothing before `earliest` is shown. The timeline stays where it is.
   */
  *review(earliest: number, lookoutFrom: (start: Moment) => Lookout, isDone: () => boolean): Work {
    for (let end = this.now.step; end > earliest && !isDone(); ) {
      const known = this.reels.find((reel) => reel.at(end) && reel.at(end - 1));
      const reel = known ?? (yield* this.replayTo({ step: earliest }, 0));
      const start = reel.at(earliest) ?? reel.first;
      const [outcome] = yield* this.scan(reel, start, lookoutFrom(start), { step: end }, 0);
      if (outcome === 'interrupted') throw new Cancelled('Cancelled.');
      end = start.step;
    }
  }

  /** Changes the machine now. The old future is forgotten. */
  *edit(apply: Input['apply']): Work {
    yield* this.makePresent();
    this.reel.edit(apply);
    this.startNewFuture();
  }

  /** As `edit`, for an action that reads the clock, such as raising an interrupt. */
  *send(action: Input['apply']): Work {
    yield* this.makePresent();
    this.reel.edit(this.reel.run.timed(action));
    this.startNewFuture();
  }

  /** Brings a real machine to this step, and makes it the recording's. */
  *makePresent(): Work {
    const { step } = this.now;
    const reel = this.reels.find(({ last }) => last.step === step) ?? (yield* this.replayTo({ step }));
    this.moveTo(reel, reel.last);
    this.recording.present = reel.run;
  }

  /** For idle time: records the steps before those at hand, so that going back never has to wait. */
  *prepare(earliest: number): Work {
    let { step } = this.reel.first;
    const reachesFurther = (reel: Reel): boolean => reel.first.step < step && reel.last.step >= step - 1;
    for (let reel = this.reels.find(reachesFurther); reel; reel = this.reels.find(reachesFurther))
      step = reel.first.step;
    const isNearEdge = step > earliest && this.now.step - step < this.reelLength / 2;
    if (isNearEdge && this.recording.canReplay) yield* this.replayTo({ step: step - 1 });
  }

  private moveTo(reel: Reel, moment: Moment): void {
    this.reel = reel;
    this.now = moment;
  }

  private startNewFuture(): void {
    const { reel } = this;
    this.now = reel.last;
    this.reels = this.reels.filter((other) => other === reel || other.last.step < reel.last.step);
  }

  /** The machine that has gone furthest is the one that new input goes to. */
  private notePresent(reel: Reel): void {
    if (!reel.run.replaying) this.recording.present = reel.run;
    if (!this.recording.canReplay) this.reels = [reel];
  }

  private *replayTo(limit: Limit, recorded = this.reelLength): Work<Reel> {
    if (!this.recording.canReplay)
      throw new Cancelled(
        'The machine has had too much input for all of it to be kept, so it cannot go back so far.',
      );
    const { step = Infinity, cycle = Infinity } = limit;
    const usable = this.reels.filter(
      (reel) => reel !== this.reel && reel.last.step <= step && reel.last.cycle < cycle,
    );
    const reel = usable.sort((a, b) => b.last.step - a.last.step).at(0) ?? this.addReel();
    const [outcome] = yield* this.scan(reel, reel.last, NOTHING, limit, 0, recorded);
    if (outcome === 'interrupted') throw new Cancelled('Cancelled.');
    return reel;
  }

  /** The later a reel stands, the fewer seeks it can serve. */
  private addReel(): Reel {
    const spare = this.reels.filter((reel) => reel !== this.reel && reel.run !== this.recording.present);
    const latest = spare.sort((a, b) => b.last.step - a.last.step)[0];
    if (this.reels.length >= MOST_REELS) this.reels = this.reels.filter((reel) => reel !== latest);
    const reel = new Reel(this.recording.boot(), this.reelLength);
    this.reels.push(reel);
    return reel;
  }

  /** Records the `leading` steps, in case the search is short, and the `trailing` ones before the limit. */
  private *scan(
    reel: Reel,
    start: Moment,
    lookout: Lookout,
    { step = Infinity, cycle = Infinity }: Limit,
    leading: number,
    trailing = this.reelLength,
  ): Work<[Outcome, Moment]> {
    let recordUntil = start.step + leading;
    const advance = (from: Moment): boolean => {
      const isClose =
        from.step < recordUntil || from.step >= step - trailing || from.cycle >= cycle - trailing;
      const sieve = isClose ? undefined : lookout.sieve(from);
      if (sieve?.everyStep) recordUntil = from.step + STEPS_PER_SIEVE;
      if (!sieve || sieve.everyStep) return reel.record();
      return reel.skim(sieve, Math.min(step - trailing, from.step + SKIM_STEPS), cycle - trailing);
    };
    let moment = start;
    let { inputRequests } = reel.run;
    for (let sliceEnd = performance.now() + SLICE_MS; moment.step < step && moment.cycle < cycle; ) {
      if (moment === reel.last && !advance(moment)) {
        this.notePresent(reel);
        yield { cycle: moment.cycle, isStuck: true };
        if (!advance(moment)) return ['stuck', moment];
      }
      moment = reel.at(moment.step + 1) ?? reel.last;
      if (moment === reel.last) this.notePresent(reel);
      const isFound = lookout.stopsAt(moment);
      // The host hears of a request for input at once, so that piped input comes at the same cycle in every run.
      const wantsInput = reel.run.inputRequests !== inputRequests;
      inputRequests = reel.run.inputRequests;
      if (wantsInput && !reel.run.replaying) yield { cycle: moment.cycle };
      if (isFound) return ['found', moment];
      if (performance.now() < sliceEnd) continue;
      const done = Math.max((moment.step - start.step) / (step - start.step), moment.cycle / cycle);
      yield { cycle: moment.cycle, fraction: reel.run.replaying && done > 0 ? done : undefined };
      if (this.interrupted) return ['interrupted', moment];
      sliceEnd = performance.now() + SLICE_MS;
    }
    return ['limit', moment];
  }
}
