/**
 * The signal frame: all that the interrupted program needs to carry on, saved on its own stack.
 * The layout is Linux's: a siginfo, then a ucontext.
 */

import { Reg } from '../../cpu/isa/registers';
import { Access } from '../../cpu/mmu';
import { CONDITION_CODES } from '../../cpu/psw';
import { ActionFlag } from '../abi/flags';
import { Signal } from '../abi/signals';
import { attempt } from '../errors';
import type { Caller } from '../kernel';
import { VDSO } from '../memory/layout';
import { attemptWithPaging, reportLostPage } from '../memory/paging';
import type { KernelCode } from '../steps';
import type { FaultReport } from '../tasks/ending';
import { hex } from '../text';
import { isOnAlternateStack, setAlternateStack, stackWords } from './alternate-stack';
import type { SignalAction } from './handlers';
import { kernelSignal, SIGINFO_WORDS, type SignalInfo, siginfoWords } from './info';
import { forceSignal, setBlocked } from './send';
import { setFromWords, setWords } from './set';

/** Offsets in words. The registers are pc, then x1 to x31. The PSW sits where Linux keeps floating point. */
const CONTEXT = SIGINFO_WORDS;
const STACK = CONTEXT + 2;
const MASK = CONTEXT + 5;
const REGISTERS = CONTEXT + 40;
const PSW = REGISTERS + 32;
const FRAME_WORDS = PSW + 132;

/** Returns the frame's address, or undefined if the stack cannot take it. */
export function pushFrame(
  { kernel, task }: Caller,
  info: SignalInfo,
  action: SignalAction,
): number | undefined {
  const { x, psw } = kernel.processors.here.cpu;
  const { signals } = task;
  const sp = x[Reg.sp];
  const frame = new Int32Array(FRAME_WORDS);
  frame.set(siginfoWords(info));
  frame.set(stackWords(signals, sp), STACK);
  frame.set(setWords(signals.maskToRestore ?? signals.blocked), MASK);
  frame.set(x, REGISTERS);
  frame[REGISTERS] = task.context.pc;
  frame[PSW] = psw & CONDITION_CODES;

  const wasOnAlternate = isOnAlternateStack(signals, sp);
  const alternate =
    action.flags & ActionFlag.SA_ONSTACK && !wasOnAlternate ? signals.alternateStack : undefined;
  const address = ((alternate ? alternate.base + alternate.size : sp) - frame.byteLength) & ~15;
  if (wasOnAlternate && !isOnAlternateStack(signals, address)) return undefined;
  if (signals.alternateStack?.autoDisarm) signals.alternateStack = undefined;
  return attempt(() => {
    task.memory.user.writeWords(address, frame);
    return address;
  });
}

/** As if the program had called handler(signal, &info, &context) from the stub that calls rt_sigreturn. */
export function enterHandler(
  { kernel, task }: Caller,
  frame: number,
  signal: number,
  action: SignalAction,
): void {
  const { x } = kernel.processors.here.cpu;
  task.context.pc = action.handler >>> 0;
  x[Reg.sp] = frame;
  x[Reg.ra] = VDSO;
  x[Reg.a0] = signal;
  x[Reg.a1] = frame;
  x[Reg.a2] = frame + 4 * CONTEXT;
}

/** rt_sigreturn. A handler may have edited the frame, but nothing in it can grant kernel mode. */
export function* popFrame(caller: Caller): KernelCode {
  const { kernel, task } = caller;
  const sp = kernel.processors.here.cpu.x[Reg.sp];
  const { user } = task.memory;
  const frame = yield* attemptWithPaging(caller, () => user.readWords(sp, FRAME_WORDS), 'must');
  if (!frame) {
    const isMapped = user.usableLength(sp, 4 * FRAME_WORDS, Access.LOAD) === 4 * FRAME_WORDS;
    if (isMapped) yield* reportLostPage(caller, 'the signal frame');
    else yield* reportBadFrame(caller, 'a signal handler returned with sp not at its frame');
    return;
  }
  const { cpu } = kernel.processors.here;
  task.context.pc = frame[REGISTERS] >>> 0;
  cpu.x.set(frame.slice(REGISTERS + 1, PSW), 1);
  cpu.psw = (cpu.psw & ~CONDITION_CODES) | (frame[PSW] & CONDITION_CODES);
  attempt(() => setAlternateStack(task.signals, frame.slice(STACK, MASK), cpu.x[Reg.sp]));
  yield* setBlocked(caller, setFromWords(frame[MASK], frame[MASK + 1]));
}

export function* reportBadFrame(caller: Caller, problem: string, original?: FaultReport): KernelCode {
  const { x } = caller.kernel.processors.here.cpu;
  const description = `${problem} (sp is ${hex(x[Reg.sp])})`;
  const fault = original ?? { description, pc: caller.task.context.pc, returnAddress: x[Reg.ra] >>> 0 };
  yield* forceSignal(caller, { ...kernelSignal(Signal.SIGSEGV, 'bounds violation'), fault });
}
