/** Faults. A page fault is usually routine; anything that the kernel cannot repair becomes a signal. */
import { needsKernelMode } from '../../cpu/execute/index';
import { decode } from '../../cpu/isa/instructions';
import { Reg } from '../../cpu/isa/registers';
import { Access } from '../../cpu/mmu';
import { Cause, causeName } from '../../cpu/trap';
import { FaultCode } from '../abi/flags';
import { Signal } from '../abi/signals';
import { SyscallError } from '../errors';
import type { Caller } from '../kernel';
import { KERNEL_BASE, LOWEST_ADDRESS, MAPPINGS_TOP, STACK_TOP } from '../memory/layout';
import { type FaultOutcome, isRefusal, providePage, type Refusal } from '../memory/page-in';
import { withPaging } from '../memory/paging';
import { forceSignal } from '../signals/send';
import { FAULT, type KernelCode, PAGE_FAULT, step } from '../steps';
import type { EndReason } from '../tasks/ending';
import { hex } from '../text';

type Verdict = readonly [signal: number, code: number, reason: EndReason, description: string];

const PAGE_FAULTS = new Map<number, Access>([
  [Cause.FETCH_PAGE_FAULT, Access.FETCH],
  [Cause.LOAD_PAGE_FAULT, Access.LOAD],
  [Cause.STORE_PAGE_FAULT, Access.STORE],
]);

export function* handleFault(caller: Caller, cause: number, value: number): KernelCode {
  const access = PAGE_FAULTS.get(cause);
  if (access !== undefined) {
    yield* pageFault(caller, access, value);
  } else {
    if (step(caller.kernel, FAULT)) yield;
    yield* raise(caller, judgeTrap(cause, value), caller.task.context.pc);
  }
}

/** On success pc is left as it was, so the same instruction runs again and this time works. */
function* pageFault(caller: Caller, access: Access, address: number): KernelCode {
  const { kernel, task } = caller;
  if (step(kernel, PAGE_FAULT)) yield;
  const outcome = yield* repair(caller, access, address);
  if (!outcome) return;
  kernel.events.emit({ kind: 'page-fault', address, outcome });
  if (isRefusal(outcome)) {
    if (step(kernel, FAULT)) yield;
    yield* raise(
      caller,
      judgePageFault(outcome, access, address, kernel.processors.here.cpu.x[Reg.sp]),
      address,
    );
    return;
  }
  if (outcome !== 'read from swap') {
    task.usage.pageFaults++;
    task.process.usage.pageFaults++;
  }
  const { frames } = kernel.memory;
  if (frames.free < frames.lowMark) yield* kernel.swapper.reclaimer.runningLow(kernel);
}

/** Sleeps if the page needs the disk, or a frame when none is free. Undefined if the task is killed meanwhile. */
function* repair(caller: Caller, access: Access, address: number): KernelCode<FaultOutcome | undefined> {
  const { task } = caller;
  const { majorFaults } = task.usage;
  try {
    const outcome = yield* withPaging(caller, () => providePage(task.memory, address, access));
    return task.usage.majorFaults > majorFaults && !isRefusal(outcome) ? 'read from swap' : outcome;
  } catch (thrown) {
    if (!(thrown instanceof SyscallError)) throw thrown;
    return task.doom ? undefined : 'disk error';
  }
}

function raise(caller: Caller, [signal, code, reason, description]: Verdict, address: number): KernelCode {
  const { cpu } = caller.kernel.processors.here;
  const { pc } = caller.task.context;
  const fault = { description, pc, returnAddress: cpu.x[Reg.ra] >>> 0, jumpedFrom: cpu.jumpTo(pc) };
  return forceSignal(caller, { signal, code, fields: [address], reason, fault });
}

const VERBS = { [Access.LOAD]: 'load from', [Access.STORE]: 'store to', [Access.FETCH]: 'jump to' };
const FORBIDDEN = {
  [Access.LOAD]: 'unreadable',
  [Access.STORE]: 'read-only',
  [Access.FETCH]: 'non-executable',
};

function judgePageFault(refusal: Refusal, access: Access, address: number, sp: number): Verdict {
  const attempted = (kind: string): string => `${VERBS[access]} ${kind} address ${hex(address)}`;
  if (refusal === 'disk error') {
    const description = `${attempted('swapped-out')}, whose page the disk could not read`;
    return [Signal.SIGBUS, FaultCode.BUS_ADRERR, 'I/O failure', description];
  }
  if (refusal === 'past the end of the file') {
    return [Signal.SIGBUS, FaultCode.BUS_ADRERR, 'I/O failure', `${attempted('mapped')}, ${refusal}`];
  }
  if (refusal === 'forbidden')
    return [Signal.SIGSEGV, FaultCode.SEGV_ACCERR, 'protection error', attempted(FORBIDDEN[access])];
  if (address >= KERNEL_BASE)
    return [Signal.SIGSEGV, FaultCode.SEGV_MAPERR, 'bounds violation', attempted('kernel')];
  const overflow = address > MAPPINGS_TOP && address < STACK_TOP && Math.abs(address - sp) < 0x10000;
  const hint = address < LOWEST_ADDRESS ? ' (a null pointer?)' : overflow ? ' (stack overflow)' : '';
  return [Signal.SIGSEGV, FaultCode.SEGV_MAPERR, 'bounds violation', attempted('unmapped') + hint];
}

function judgeTrap(cause: number, value: number): Verdict {
  switch (cause) {
    case Cause.ILLEGAL_INSTRUCTION:
      return judgeInstruction(value);
    case Cause.BREAKPOINT:
      return [Signal.SIGTRAP, FaultCode.TRAP_BRKPT, 'a breakpoint', 'breakpoint (ebreak) with no debugger'];
    case Cause.DIVIDE_BY_ZERO:
      return [Signal.SIGFPE, FaultCode.FPE_INTDIV, 'arithmetic error', 'division by zero'];
    case Cause.MISALIGNED_JUMP:
      return [Signal.SIGBUS, FaultCode.BUS_ADRALN, 'data misuse', `jump to misaligned address ${hex(value)}`];
    case Cause.MISALIGNED_LOAD:
    case Cause.MISALIGNED_STORE:
      return [
        Signal.SIGBUS,
        FaultCode.BUS_ADRALN,
        'data misuse',
        `atomic access to misaligned address ${hex(value)}`,
      ];
    default:
      return [
        Signal.SIGSEGV,
        FaultCode.SEGV_ACCERR,
        'protection error',
        `${causeName(cause)} fault at ${hex(value)}`,
      ];
  }
}

/** The hardware has one cause for both, and Linux one si_code. The word itself tells them apart. */
function judgeInstruction(word: number): Verdict {
  if (needsKernelMode(word)) {
    const description = `privileged instruction ${decode(word)?.spec.mnemonic} in user mode`;
    return [Signal.SIGILL, FaultCode.ILL_ILLOPC, 'privileged instruction', description];
  }
  const hint = word === 0 ? ' (did it run off the end of its code? _start must call exit)' : '';
  return [
    Signal.SIGILL,
    FaultCode.ILL_ILLOPC,
    'invalid instruction',
    `illegal instruction ${hex(word)}${hint}`,
  ];
}
