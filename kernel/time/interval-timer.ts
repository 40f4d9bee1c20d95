/** A timer that sends a signal, once or again and again: those of setitimer and timer_create. */
import { CYCLES_PER_MS, CYCLES_PER_SECOND } from '../../cpu/clock';
import { Rlimit } from '../abi/flags';
import { Signal } from '../abi/signals';
import { chargeFor } from '../bulk-work';
import type { Caller, Kernel } from '../kernel';
import { kernelSignal, type SignalInfo } from '../signals/info';
import { signalProcess } from '../signals/send';
import type { KernelCode } from '../steps';
import type { Clock } from './clocks';
import type { Timer } from './timers';

/** Sends the timer's signal. Returns whether it became pending. */
export type Notifier = (onTaken: NonNullable<SignalInfo['onTaken']>) => KernelCode<boolean>;

/** How often a periodic timer looks again while its signal is being ignored. */
const IGNORED_RETRY = 100 * CYCLES_PER_MS;

export class IntervalTimer {
  interval = 0;
  /** How many periods went by while the last signal was pending. */
  overrun = 0;
  /** By the timer's own clock; undefined when it is off. */
  private expiresAt: number | undefined;
  private timer: Timer | undefined;
  private signalPending = false;
  private hasExpired = false;

  constructor(
    private readonly kernel: Kernel,
    readonly clock: Clock,
    private readonly notify: Notifier,
  ) {}

  /** The time to the next expiry; 0 means that the timer is off. */
  get remaining(): number {
    if (this.expiresAt === undefined) return 0;
    const left = this.expiresAt - this.clock.read();
    if (this.interval === 0 || (left > 0 && !this.hasExpired)) return Math.max(1, left);
    // Periods go by unseen while the signal is pending or ignored.
    return ((left % this.interval) + this.interval) % this.interval || this.interval;
  }

  arm(expiresAt: number, interval: number): void {
    this.disarm();
    this.expiresAt = expiresAt;
    this.interval = interval;
    this.overrun = 0;
    this.hasExpired = false;
    this.wait();
  }

  disarm(): void {
    this.timer?.cancel();
    this.clock.cpuTimeOf?.cpuTimers?.delete(this);
    this.expiresAt = undefined;
    this.interval = 0;
    this.signalPending = false;
  }

  *expireIfDue(): KernelCode {
    if (this.expiresAt === undefined || this.signalPending || this.clock.read() < this.expiresAt) return;
    if (this.interval === 0) this.expiresAt = undefined;
    // The next period starts only when this signal has been taken, so that however short the
    // interval, a timer cannot interrupt the machine faster than its process runs.
    this.signalPending = this.hasExpired = true;
    if (!(yield* this.notify(() => this.restart(0)))) this.restart(IGNORED_RETRY);
  }

  private restart(pause: number): number {
    if (this.signalPending && this.expiresAt !== undefined) {
      const periods = this.periodsUntil(this.clock.read() + pause);
      this.overrun = Math.min(periods - 1, 2 ** 31 - 1);
      this.expiresAt += periods * this.interval;
      this.wait();
    }
    this.signalPending = false;
    return this.overrun;
  }

  /** How many periods it takes to bring the expiry past a time. */
  private periodsUntil(time: number): number {
    if (this.interval === 0 || this.expiresAt === undefined || time < this.expiresAt) return 0;
    return Math.floor((time - this.expiresAt) / this.interval) + 1;
  }

  private wait(): void {
    const { cpuTimeOf: process } = this.clock;
    if (this.expiresAt === undefined) return;
    if (process) process.cpuTimers = (process.cpuTimers ?? new Set()).add(this);
    else this.timer = this.kernel.timers.start(this.expiresAt, () => this.expireIfDue());
  }
}

/** On each tick: the timers that count the running process's CPU time, and its CPU limit. */
export function* checkCpuTime({ kernel, task }: Caller): KernelCode {
  const { cpuTimers, limits, usage } = task.process;
  if (cpuTimers) {
    chargeFor(kernel, cpuTimers.size, 'entries');
    for (const timer of cpuTimers) yield* timer.expireIfDue();
  }

  const { soft, hard } = limits.get(Rlimit.RLIMIT_CPU);
  const seconds = usage.cpuTime / CYCLES_PER_SECOND;
  if (seconds >= hard) {
    yield* signalProcess(kernel, task, kernelSignal(Signal.SIGKILL, 'CPU limit'));
  } else if (seconds >= soft) {
    // A warning that can be caught, repeated each second until the hard limit.
    limits.set(Rlimit.RLIMIT_CPU, { soft: soft + 1, hard });
    yield* signalProcess(kernel, task, kernelSignal(Signal.SIGXCPU, 'CPU limit'));
  }
}
