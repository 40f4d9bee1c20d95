/** Waiting for a child to end, stop or continue. */
import { ChildCode, Wait } from '../abi/flags';
import { Signal } from '../abi/signals';
import { fail } from '../errors';
import type { Caller } from '../kernel';
import { sleepRestartably } from '../sched/sleep';
import type { SignalInfo } from '../signals/info';
import type { KernelCode } from '../steps';
import { releaseProcess } from './exit';
import { childInfo } from './notify';
import { type Process, Usage } from './process';
import type { Task } from './task';

export interface WaitResult {
  readonly info: SignalInfo;
  readonly usage: Usage;
}

/** Returns undefined only under WNOHANG, when there are such children but none has news. */
export function* doWait(
  caller: Caller,
  isWanted: (child: Process) => boolean,
  options: number,
): KernelCode<WaitResult | undefined> {
  for (;;) {
    let hasChildren = false;
    for (const child of childrenOf(caller.task, options)) {
      if (!isWanted(child) || !isOfWantedKind(child, options)) continue;
      const code = newsOf(child, options);
      if (code !== undefined) return collect(caller, child, code, options);
      // A zombie will never stop or continue, so it is no reason to wait.
      hasChildren ||= !child.isZombie;
    }
    if (!hasChildren) fail('ECHILD');
    if (options & Wait.WNOHANG) return undefined;
    yield* sleepRestartably(caller.kernel, caller.task.process.childChanged);
  }
}

/** A thread may wait for the children of any thread of its process. */
function* childrenOf(task: Task, options: number): Iterable<Process> {
  for (const thread of options & Wait.__WNOTHREAD ? [task] : task.process.threads) yield* thread.children;
}

/** A child that ends with some signal other than SIGCHLD is a "clone", and must be asked for. */
function isOfWantedKind(child: Process, options: number): boolean {
  const isClone = child.exitSignal !== Signal.SIGCHLD;
  return (options & Wait.__WALL) !== 0 || isClone === ((options & Wait.__WCLONE) !== 0);
}

function newsOf(child: Process, options: number): number | undefined {
  if (child.isZombie) {
    if (!(options & Wait.WEXITED)) return undefined;
    return child.ending?.signal ? ChildCode.CLD_KILLED : ChildCode.CLD_EXITED;
  }
  if (child.ending) return undefined;
  if (child.news === 'stopped' && options & Wait.WSTOPPED) return ChildCode.CLD_STOPPED;
  if (child.news === 'continued' && options & Wait.WCONTINUED) return ChildCode.CLD_CONTINUED;
  return undefined;
}

function collect({ kernel, task }: Caller, child: Process, code: number, options: number): WaitResult {
  const result = { info: childInfo(child, code), usage: new Usage().add(child.usage).add(child.childUsage) };
  if (options & Wait.WNOWAIT) return result;
  child.news = undefined;
  if (child.isZombie) {
    task.process.childUsage.add(result.usage);
    releaseProcess(kernel, child);
  }
  return result;
}
