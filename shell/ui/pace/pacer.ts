/**
 * Keeps simulated time in step with the wall clock. The machine runs in slices short enough for keys to
 * be echoed between them, and a machine with nothing to do has no timer at all.
 */
import { CYCLES_PER_SECOND } from '../../../cpu/clock';
import type { Machine } from '../../../cpu/machine';
import type { Recording } from '../../replay/recording';
import type { Watcher } from '../watcher';
import { REAL_TIME, type Speed } from './speeds';
import type { InputSource } from './urgency';

const SLICE_MS = 6;
const SHORTEST_WAIT_MS = 15;
/** The clock on the screen moves at least this often while anything is due to happen. */
const LONGEST_WAIT_MS = 1000;
/** In slow motion the timeline scrolls through idle time too. */
const LONGEST_SLOW_WAIT_MS = 100;
/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** A host that cannot keep up makes up for no more than this. */
const MOST_OWED_SECONDS = 0.1;
/** How long one key can make the machine run flat out. It bounds commands that never end, such as `yes`. */
const RUSH_MS = 2000;
/** Time goes on passing for this long after the last activity, so that the shares on the screen fall to 0. */
const LINGER_MS = 1300;
/** The wall clock is read after about this many instructions. */
const CHUNK = 20_000;

export class Pacer {
  speed = REAL_TIME;
  paused = false;
  /** Simulated seconds in a second of the wall clock, lately. */
  achieved = 1;
  /** Steps or cycles that are due. */
  private owed = 0;
  private accruedAt = 0;
  private activeAt = 0;
  private rushLeft = RUSH_MS;
  private sample = { time: 0, cycle: 0 };
  private isRunning = false;
  private cancel: (() => void) | undefined;

  constructor(
    private readonly recording: Recording<Watcher>,
    private readonly maxCycles: number,
    private readonly afterSlice: () => void,
  ) {}

  start(): void {
    this.isRunning = true;
    this.restart();
  }

  stop(): void {
    this.isRunning = false;
    this.schedule(Infinity);
  }

  setSpeed(speed: Speed, paused: boolean): void {
    this.speed = speed;
    this.paused = paused;
    this.restart();
  }

  /** Pauses, and takes one instruction or kernel step. */
  stepOnce(): void {
    if (this.canRun) this.recording.step();
    this.setSpeed(this.speed, true);
  }

  type(bytes: Uint8Array): void {
    this.passIdleTime();
    this.recording.type(bytes);
    this.awaitAnswer('terminal');
  }

  /** Returns once the kernel has the input, and so has echoed any keys. Its effects then follow flat out. */
  awaitAnswer(source: InputSource): void {
    const { urgency } = this.recording.onlooker;
    urgency.inputSent(source);
    this.rushLeft = RUSH_MS;
    while (urgency.awaitsInput && this.canRun && this.rushLeft > 0) this.rush(performance.now());
    this.schedule(0);
  }

  resize(columns: number, rows: number): void {
    this.passIdleTime();
    this.recording.resize(columns, rows);
    this.schedule(0);
  }

  /** Runs a machine that has just been made until the shell waits for its first line. */
  boot(): void {
    while (this.canRun && this.nextAt < CYCLES_PER_SECOND) this.runChunk(Infinity);
  }

  /** The same for an exercise, which must stop there, before its first job arrives. */
  bootToFirstSleep(): void {
    const { session } = this.recording;
    while (this.canRun && !session.kernel.tasks.find(session.firstPid ?? -1)?.sleeping) this.recording.step();
  }

  private get machine(): Machine {
    return this.recording.session.kernel.machine;
  }

  /** After a rewind, a machine that looks idle may have old input still to come. */
  private get nextAt(): number {
    const { nextActivityAt, now } = this.machine;
    return nextActivityAt === Infinity && !this.recording.isStuck ? now : nextActivityAt;
  }

  private get canRun(): boolean {
    const { session, onlooker, isStuck } = this.recording;
    const isOver = session.status !== undefined || session.policyFailed || this.machine.now >= this.maxCycles;
    return !isOver && !isStuck && !onlooker.request;
  }

  private get isRushing(): boolean {
    const { urgency } = this.recording.onlooker;
    return this.rushLeft > 0 && (this.paused ? urgency.answering : urgency.isPressing);
  }

  private restart(): void {
    this.owed = 0;
    this.accruedAt = this.activeAt = performance.now();
    this.sample = { time: this.accruedAt, cycle: this.machine.now };
    this.schedule(0);
  }

  private slice(): void {
    const end = performance.now() + SLICE_MS;
    this.passIdleTime();
    for (let time = performance.now(); time < end && this.canRun; time = performance.now()) {
      if (this.isRushing) this.rush(time);
      else if (this.owed >= 1) this.payOwed();
      else break;
      this.activeAt = time;
    }
    this.measure();
    this.schedule(this.wait());
    this.afterSlice();
  }

  /** Adds what has become due, and spends at once the part in which nothing happens. */
  private passIdleTime(): void {
    const time = performance.now();
    const seconds = (time - this.accruedAt) / 1000;
    this.accruedAt = time;
    if (this.paused) return;
    const { rate, unit } = this.speed;
    // Even flat out, a machine that only a key can wake waits in real time.
    if (rate !== Infinity) this.owed += seconds * rate;
    else this.owed = this.recording.isStuck ? seconds * REAL_TIME.rate : Infinity;
    const { now } = this.machine;
    const until = Math.min(now + Math.floor(this.owed), this.nextAt, this.maxCycles);
    if (unit === 'cycles' && until > now) {
      this.recording.run(until);
      this.owed -= until - now;
    }
    this.owed = this.recording.isStuck ? 0 : Math.min(this.owed, 1 + rate * MOST_OWED_SECONDS);
  }

  private rush(startedAt: number): void {
    this.runChunk(Infinity);
    // A chunk that takes longer was assembling a program or waiting for the editor.
    this.rushLeft -= Math.min(SLICE_MS, performance.now() - startedAt);
    this.owed = 0;
    this.accruedAt = performance.now();
  }

  private payOwed(): void {
    const { now } = this.machine;
    if (this.speed.unit === 'steps') this.recording.step();
    else this.runChunk(now + Math.floor(this.owed));
    this.owed -= this.speed.unit === 'steps' ? 1 : Math.max(0, this.machine.now - now);
  }

  /** Stops early where a rush should start or end. */
  private runChunk(limit: number): void {
    const { machine, recording } = this;
    const { urgency } = recording.onlooker;
    urgency.onChange = () => machine.pause();
    recording.run(Math.min(limit, this.maxCycles, this.nextAt + Math.ceil(CHUNK / machine.cpus.length)));
    urgency.onChange = undefined;
  }

  private measure(): void {
    const [time, cycle] = [performance.now(), this.machine.now];
    if (time - this.sample.time < 1000) return;
    this.achieved = ((cycle - this.sample.cycle) * 1000) / (time - this.sample.time) / CYCLES_PER_SECOND;
    this.sample = { time, cycle };
  }

  /** In milliseconds. */
  private wait(): number {
    const { rate, unit } = this.speed;
    if (this.canRun && (this.isRushing || this.owed >= 1)) return 0;
    if (this.paused) return Infinity;
    if (!this.canRun) return this.idleWait();
    if (rate === Infinity) return 0;
    const missing = (unit === 'steps' ? 1 : this.nextAt - this.machine.now + 1) - this.owed;
    const longest = rate < REAL_TIME.rate ? LONGEST_SLOW_WAIT_MS : LONGEST_WAIT_MS;
    return Math.max(SHORTEST_WAIT_MS, Math.min(longest, (missing * 1000) / rate));
  }

  /** Time passes while the machine waits for a key, so it can still come to its limit of cycles. */
  private idleWait(): number {
    if (performance.now() - this.activeAt < LINGER_MS) return LINGER_MS / 4;
    const left = this.maxCycles - this.machine.now;
    if (left <= 0 || left === Infinity || this.speed.unit === 'steps') return Infinity;
    const rate = Math.min(this.speed.rate, REAL_TIME.rate);
    return Math.max(SHORTEST_WAIT_MS, Math.min(LONGEST_TIMER_MS, (left * 1000) / rate));
  }

  private schedule(milliseconds: number): void {
    this.cancel?.();
    this.cancel = undefined;
    if (!this.isRunning || milliseconds === Infinity) return;
    if (milliseconds === 0) {
      const immediate = setImmediate(() => this.slice());
      this.cancel = () => clearImmediate(immediate);
    } else {
      const timer = setTimeout(() => this.slice(), milliseconds);
      this.cancel = () => clearTimeout(timer);
    }
  }
}
