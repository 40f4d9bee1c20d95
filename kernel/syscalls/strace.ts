/**
 * Tracing. Opening /proc/PID/strace attaches to a process, and reading it gives a line for each system
 * call and signal. A traced task waits until its line has been read, so trace and output stay in step.
 */

import { signalName } from '../abi/signals';
import { fail } from '../errors';
import { ByteQueue } from '../files/byte-queue';
import type { Inode } from '../files/inode';
import { OpenFile } from '../files/open-file';
import type { Caller, Kernel } from '../kernel';
import { OnlookerMemory } from '../memory/onlooker';
import type { Processors } from '../processors';
import { sleep, wakeAll } from '../sched/sleep';
import { WaitQueue } from '../sched/wait-queue';
import type { SignalInfo } from '../signals/info';
import type { KernelCode } from '../steps';
import { mayInspect } from '../tasks/credentials';
import type { Task } from '../tasks/task';
import { encodeText } from '../text';
import { callIn } from './handler';
import { formatEntry, formatReturn, formatSignal, type TracedCall } from './strace-format';

const RESULT_COLUMN = 39;

export function attachTracer(
  { kernel, task }: Caller,
  target: Task,
  follows: boolean,
  inode: Inode,
  flags: number,
): Tracer {
  if (target.process.isZombie) fail('ESRCH');
  const targets = follows ? [...target.process.threads] : [target];
  const refused = ({ tracer, isKernelThread, credentials, process }: Task): boolean =>
    tracer !== undefined ||
    isKernelThread ||
    process === task.process ||
    !mayInspect(task.credentials, credentials);
  if (targets.some(refused)) fail('EPERM');
  const tracer = new Tracer(inode, flags, kernel.processors, task.process.pid, follows);
  for (const thread of targets) if (!thread.exiting) tracer.attach(thread);
  return tracer;
}

export class Tracer extends OpenFile {
  override readonly isStream = true;
  /** Each traced task, with the call that it is in. */
  private readonly tracees = new Map<Task, TracedCall | undefined>();
  private readonly text = new ByteQueue();
  /** The task whose line has been begun and not ended. */
  private midLine: Task | undefined;
  private readonly written = new WaitQueue('do_wait', 'a traced task to do something');
  private readonly consumed = new WaitQueue('ptrace_stop', 'strace to catch up');

  constructor(
    inode: Inode,
    flags: number,
    private readonly processors: Processors,
    readonly readerPid: number,
    private readonly follows: boolean,
  ) {
    super(inode, flags);
  }

  attach(task: Task): void {
    task.tracer = this;
    this.tracees.set(task, undefined);
    this.beginCall(task);
  }

  follow(child: Task): void {
    if (this.follows) this.attach(child);
  }

  *entered({ kernel, task }: Caller): KernelCode {
    this.beginCall(task);
    yield* wakeAll(kernel, this.written, 'a traced task made a system call');
  }

  *returned(caller: Caller, result: number): KernelCode {
    const { task } = caller;
    const call = this.tracees.get(task);
    if (!call) return;
    this.endCall(
      task,
      call,
      formatReturn(new OnlookerMemory(task.memory), call, result, task.signals.interruptedCall?.interruption),
    );
    yield* this.waitForReader(caller);
  }

  *signalled(caller: Caller, info: SignalInfo): KernelCode {
    this.beginLine(caller.task, `--- ${formatSignal(info)} ---\n`);
    yield* this.waitForReader(caller);
  }

  *ended({ kernel, task }: Caller): KernelCode {
    const call = this.tracees.get(task);
    if (call) this.endCall(task, call, (width) => `${')'.padEnd(width)} = ?`);
    const { signal = 0, code = 0 } = task.ending ?? {};
    this.beginLine(
      task,
      signal === 0 ? `+++ exited with ${code} +++\n` : `+++ killed by ${signalName(signal)} +++\n`,
    );
    this.tracees.delete(task);
    task.tracer = undefined;
    yield* wakeAll(kernel, this.written, 'a traced task ended');
  }

  override *read({ kernel }: Caller, count: number): KernelCode<Uint8Array> {
    // Coming back for more shows that the reader has printed what it had.
    if (this.text.length === 0) yield* wakeAll(kernel, this.consumed, 'strace has caught up');
    while (this.text.length === 0 && this.tracees.size > 0) yield* this.block(kernel, this.written);
    return this.text.take(count);
  }

  protected override closed(kernel: Kernel): KernelCode {
    for (const task of this.tracees.keys()) task.tracer = undefined;
    this.tracees.clear();
    return wakeAll(kernel, this.consumed, 'strace has detached');
  }

  private *waitForReader({ kernel, task }: Caller): KernelCode {
    yield* wakeAll(kernel, this.written, 'a traced task did something');
    if (task.tracer === this) yield* sleep(kernel, [this.consumed], 'killable');
  }

  /** Half a line, so that a call which blocks shows what it is blocked in. */
  private beginCall(task: Task): void {
    if (!task.isInSyscall) return;
    const { x } = this.processors.cpuOf(task) ?? task.context;
    const call = formatEntry(new OnlookerMemory(task.memory), callIn(x, task));
    this.tracees.set(task, call);
    this.beginLine(task, call.opening);
    this.midLine = task;
  }

  private endCall(task: Task, call: TracedCall, ending: (width: number) => string): void {
    const resumed = this.midLine === task ? undefined : `<... ${call.name} resumed>`;
    if (resumed) this.beginLine(task, resumed);
    this.append(`${ending(RESULT_COLUMN - this.prefix(task).length - (resumed ?? call.opening).length)}\n`);
    this.midLine = undefined;
    this.tracees.set(task, undefined);
  }

  private beginLine(task: Task, text: string): void {
    if (this.midLine) this.append(' <unfinished ...>\n');
    this.midLine = undefined;
    this.append(this.prefix(task) + text);
  }

  private prefix({ tid }: Task): string {
    return this.tracees.size > 1 ? `[pid ${String(tid).padStart(5)}] ` : '';
  }

  private append(text: string): void {
    this.text.push(encodeText(text));
  }
}
