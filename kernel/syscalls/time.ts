/** System calls for clocks, sleeping and timers. */
import { ClockId, Itimer, Notify, SenderCode, TimerFlag } from '../abi/flags';
import { SIGRTMAX, Signal } from '../abi/signals';
import { fail } from '../errors';
import { sleep } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import { kernelSignal, type SignalInfo } from '../signals/info';
import { Interrupted } from '../signals/restart';
import { signalProcess, signalThread } from '../signals/send';
import type { KernelCode } from '../steps';
import { type Clock, cpuClock, findClock, wallClock } from '../time/clocks';
import { IntervalTimer, type Notifier } from '../time/interval-timer';
import {
  readTimespec,
  TIMESPEC_SIZE,
  timespecWords,
  timevalToCycles,
  timevalWords,
} from '../time/structures';
import { TICK_CYCLES } from '../time/timers';
import type { Call, SomeHandlers } from './handler';

export const TIME_CALLS = {
  clock_gettime64: (call, id, address) => {
    const clock = findClock(call, id);
    call.user.writeWords(address, timespecWords(clock.read(), clock.epoch));
    return 0;
  },
  clock_getres_time64: (call, id, address) => {
    findClock(call, id);
    if (address !== 0) call.user.writeWords(address, timespecWords(1));
    return 0;
  },
  clock_nanosleep_time64: (call, id, flags, time, left) => {
    const clock = findClock(call, id);
    if (id === ClockId.CLOCK_THREAD_CPUTIME_ID) fail('EOPNOTSUPP');
    const deadline = readDeadline(call, clock, flags, time);
    return sleepUntil(call, clock, deadline, flags & TimerFlag.TIMER_ABSTIME ? 0 : left);
  },

  getitimer: (call, which, address) => {
    call.user.writeWords(address, itimerWords(itimerFor(call, which)));
    return 0;
  },
  setitimer: (call, which, address, old) => {
    const words = address === 0 ? [0, 0, 0, 0] : call.user.readWords(address, 4);
    const [interval, value] = [timevalToCycles(words[0], words[1]), timevalToCycles(words[2], words[3])];
    const timer = itimerFor(call, which);
    const before = itimerWords(timer);
    if (value === 0) timer.disarm();
    else timer.arm(timer.clock.read() + value, interval);
    if (old !== 0) call.user.writeWords(old, before);
    return 0;
  },

  timer_create: createTimer,
  timer_settime64: (call, id, flags, address, old) => {
    if (address === 0) fail('EINVAL');
    const timer = findTimer(call, id);
    const [interval, value] = [address, address + TIMESPEC_SIZE].map((field) =>
      readTimespec(call.user, field),
    );
    const before = timerWords(timer);
    if (value === 0) timer.disarm();
    else timer.arm(readDeadline(call, timer.clock, flags, address + TIMESPEC_SIZE), interval);
    if (old !== 0) call.user.writeWords(old, before);
    return 0;
  },
  timer_gettime64: (call, id, address) => {
    call.user.writeWords(address, timerWords(findTimer(call, id)));
    return 0;
  },
  timer_getoverrun: (call, id) => findTimer(call, id).overrun,
  timer_delete: (call, id) => {
    findTimer(call, id).disarm();
    call.task.process.timers.delete(id);
    return 0;
  },
} satisfies SomeHandlers;

function readDeadline({ user }: Call, clock: Clock, flags: number, address: number): number {
  if (flags & TimerFlag.TIMER_ABSTIME) return Math.max(0, readTimespec(user, address, clock.epoch));
  return clock.read() + readTimespec(user, address);
}

/** If a signal comes first, the time that remains is stored at `left`, unless that is 0. */
export function* sleepUntil(
  call: Call,
  clock: Clock,
  deadline: number,
  left: number,
  result = 0,
): KernelCode<number> {
  const { kernel, user } = call;
  const queue = new WaitQueue('hrtimer_nanosleep', 'its sleep to end');
  for (let remaining = deadline - clock.read(); remaining > 0; remaining = deadline - clock.read()) {
    // CPU time passes fastest when every CPU is spending it, so it cannot be up any sooner than this.
    const soonest = clock.cpuTimeOf
      ? Math.max(TICK_CYCLES, Math.ceil(remaining / kernel.processors.all.length))
      : remaining;
    if ((yield* sleep(kernel, [queue], 'interruptible', kernel.processors.now + soonest)) !== 'signal')
      continue;
    if (clock.read() >= deadline) break;
    if (left !== 0) user.writeWords(left, timespecWords(deadline - clock.read()));
    throw new Interrupted('never', () => sleepUntil(call, clock, deadline, left, result));
  }
  return result;
}

/** Each process has three of these, made when first used. */
function itimerFor({ kernel, task: { process } }: Call, which: number): IntervalTimer {
  const kinds: Record<number, readonly [Clock, SignalInfo] | undefined> = {
    [Itimer.ITIMER_REAL]: [wallClock(kernel), kernelSignal(Signal.SIGALRM, 'waiting too long')],
    [Itimer.ITIMER_VIRTUAL]: [
      cpuClock(kernel, process, 'userTime'),
      kernelSignal(Signal.SIGVTALRM, 'CPU limit'),
    ],
    [Itimer.ITIMER_PROF]: [cpuClock(kernel, process), kernelSignal(Signal.SIGPROF, 'CPU limit')],
  };
  const [clock, info] = kinds[which] ?? fail('EINVAL');
  const notify: Notifier = (onTaken) => signalProcess(kernel, process.leader, { ...info, onTaken });
  const timer = process.timers.get(`itimer ${which}`) ?? new IntervalTimer(kernel, clock, notify);
  process.timers.set(`itimer ${which}`, timer);
  return timer;
}

function itimerWords({ interval, remaining }: IntervalTimer): number[] {
  return [...timevalWords(interval), ...timevalWords(remaining)];
}

function timerWords({ interval, remaining }: IntervalTimer): number[] {
  return [...timespecWords(interval), ...timespecWords(remaining)];
}

function findTimer({ task }: Call, id: number): IntervalTimer {
  return task.process.timers.get(id) ?? fail('EINVAL');
}

const MOST_TIMERS = 256;

function createTimer(call: Call, clockId: number, event: number, idAddress: number): number {
  const { kernel, task, user } = call;
  const { process } = task;
  const clock = findClock(call, clockId);
  let id = 0;
  while (process.timers.has(id)) id++;
  if (id >= MOST_TIMERS) fail('EAGAIN');

  const [value, signal, how, tid] =
    event === 0 ? [id, Signal.SIGALRM, Notify.SIGEV_SIGNAL] : user.readWords(event, 4);
  const thread = how === Notify.SIGEV_THREAD_ID ? kernel.tasks.find(tid) : undefined;
  const silent = how === Notify.SIGEV_NONE;
  const hasTarget = how === Notify.SIGEV_SIGNAL || thread?.process === process;
  if (!silent && (!hasTarget || signal < 1 || signal > SIGRTMAX)) fail('EINVAL');

  const reason = clock.cpuTimeOf ? 'CPU limit' : 'waiting too long';
  const info: SignalInfo = { signal, code: SenderCode.SI_TIMER, fields: [id, 0, value], reason };
  const notify: Notifier = function* (onTaken) {
    if (silent) return false;
    return yield* (thread ? signalThread : signalProcess)(kernel, thread ?? process.leader, {
      ...info,
      onTaken,
    });
  };
  user.writeWord(idAddress, id);
  process.timers.set(id, new IntervalTimer(kernel, clock, notify));
  return 0;
}
