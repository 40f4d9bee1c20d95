/**
 * The calls of the RARS and Ripes simulators, for programs from Orrery's assembler. Such programs check
 * no results, so a call that cannot work ends the program with a message, as those simulators do.
 */

import { PAGE_SIZE } from '../../cpu/bus';
import { CYCLES_PER_MS } from '../../cpu/clock';
import { Reg } from '../../cpu/isa/registers';
import { Errno, errnoText } from '../abi/errno';
import { Open } from '../abi/flags';
import { Signal } from '../abi/signals';
import type { ClassroomName } from '../abi/syscalls';
import { chargeFor } from '../bulk-work';
import { fail, SyscallError } from '../errors';
import { ByteQueue } from '../files/byte-queue';
import { type Eventually, eventually } from '../files/open-file';
import { withPaging } from '../memory/paging';
import { split64 } from '../memory/user';
import { kernelSignal } from '../signals/info';
import { ECALL_SIZE, Interrupted } from '../signals/restart';
import { forceSignal } from '../signals/send';
import type { KernelCode } from '../steps';
import type { EndReason } from '../tasks/ending';
import { doGroupExit } from '../tasks/exit';
import { decodeText, encodeText, hex } from '../text';
import { wallClock } from '../time/clocks';
import { BOOT_TIME } from '../time/units';
import { longWork } from '../traps/return';
import type { Call, SyscallHandler } from './handler';
import { MEMORY_CALLS } from './memory';
import { sleepUntil } from './time';

const LONGEST_TEXT = 2 ** 20;
const NEWLINE = 10;

/** What a call has printed or read so far. After a signal it goes on from there. */
interface Progress {
  printed: number;
  readonly line: number[];
}

type StrictHandler = (call: Call, progress: Progress, ...args: number[]) => KernelCode<number>;

/** A call with no result leaves a0 as it was. */
export const CLASSROOM_CALLS: Readonly<Record<ClassroomName, SyscallHandler>> = {
  print_int: printing((value) => encodeText(String(value))),
  print_unsigned: printing((value) => encodeText(String(value >>> 0))),
  print_hex: printing((value) => encodeText(hex(value))),
  print_binary: printing((value) => encodeText((value >>> 0).toString(2).padStart(32, '0'))),
  print_char: printing((value) => Uint8Array.of(value)),
  print_string: printing(readText),

  read_char: strictly(function* (call) {
    return (yield* readByte(call)) ?? -1;
  }),
  read_int: strictly(function* (call, progress) {
    const line = yield* readLine(call, progress);
    const text = decodeText(line).trim();
    if (/^[+-]?\d+$/.test(text) && Number(text) === (Number(text) | 0)) return Number(text);
    const problem =
      line.length === 0 ? 'the input has ended' : `'${text.slice(0, 40)}' is not a 32-bit integer`;
    return yield* abort(call, Signal.SIGABRT, 'data misuse', `read int: ${problem}`);
  }),
  // It takes a whole line, and keeps as much as fits before the final NUL.
  read_string: strictly(function* (call, progress, buffer, size) {
    const line = yield* readLine(call, progress);
    if (size > 0) call.user.write(buffer, Uint8Array.from([...line.subarray(0, size - 1), 0]));
    return buffer;
  }),

  sbrk: strictly(function* (call, _, size) {
    const start = call.task.memory.heapEnd;
    const end = start + Math.ceil(size / 4) * 4;
    if (size >= 0 && MEMORY_CALLS.brk(call, end) === end) return start;
    return yield* abort(call, Signal.SIGABRT, 'no memory', `sbrk: cannot allocate ${size} bytes`);
  }),
  exit_zero: (call) => doGroupExit(call, { code: 0, signal: 0, reason: 'normal exit' }),
  time_ms: ({ kernel: { processors } }) => {
    const [low, high] = split64(BOOT_TIME * 1000 + Math.floor(processors.now / CYCLES_PER_MS));
    processors.here.cpu.x[Reg.a1] = high;
    return low;
  },
  sleep_ms: (call, milliseconds) => {
    const clock = wallClock(call.kernel);
    return sleepUntil(call, clock, clock.read() + milliseconds * CYCLES_PER_MS, 0, milliseconds);
  },
  no_number: (call, first) => {
    const advice = `the call's number goes in a7 (li a7, ${first >= 1 && first <= 36 ? first : 'N'}) and its argument in a0; Venus uses a0 and a1`;
    return abort(call, Signal.SIGSYS, 'invalid instruction', `ecall with a7 = 0: ${advice}`);
  },
};

function printing(render: (value: number, call: Call) => Eventually<Uint8Array>): SyscallHandler {
  return strictly(function* (call, progress, value) {
    const { file } = call.task.files.get(1);
    if (!file.writable) fail('EBADF');
    const bytes = yield* eventually(render(value, call));
    while (progress.printed < bytes.length) {
      const piece = bytes.subarray(progress.printed, progress.printed + file.largestTransfer);
      if (file.flags & Open.O_APPEND) file.position = file.size;
      const taken = yield* eventually(file.write(call, piece, file.position));
      file.position += taken;
      progress.printed += taken;
    }
    yield* longWork(call.kernel, bytes.length);
    return value;
  });
}

/** A page at a time, because a long text may not fit in memory. */
function* readText(address: number, call: Call): KernelCode<Uint8Array> {
  const text = new ByteQueue();
  for (let isWhole = false; !isWhole && text.length < LONGEST_TEXT; ) {
    const piece = yield* withPaging(call, () => call.user.readBytesToNul(address + text.length, PAGE_SIZE));
    text.push(piece);
    isWhole = piece.length < PAGE_SIZE;
  }
  return text.take(text.length);
}

function* readByte(call: Call): KernelCode<number | undefined> {
  const { file } = call.task.files.get(0);
  if (!file.readable) fail('EBADF');
  const bytes = yield* eventually(file.read(call, 1, file.position));
  file.position += bytes.length;
  return bytes.at(0);
}

/** With its newline, unless the input ends first. */
function* readLine(call: Call, { line }: Progress): KernelCode<Uint8Array> {
  while (line.at(-1) !== NEWLINE && line.length < LONGEST_TEXT) {
    const byte = yield* readByte(call);
    if (byte === undefined) break;
    line.push(byte);
  }
  chargeFor(call.kernel, line.length, 'keys');
  return Uint8Array.from(line);
}

/** Turns failure into a fault, and makes the call again after any signal. */
function strictly(handler: StrictHandler): SyscallHandler {
  function* carryOn(call: Call, progress: Progress, args: number[]): KernelCode<number> {
    try {
      return yield* handler(call, progress, ...args);
    } catch (thrown) {
      if (thrown instanceof Interrupted) {
        const hasBegun = progress.printed > 0 || progress.line.length > 0;
        throw new Interrupted('always', hasBegun ? () => carryOn(call, progress, args) : undefined);
      }
      // A broken pipe has already raised its own signal.
      if (!(thrown instanceof SyscallError) || thrown.errno === 'EPIPE') throw thrown;
      if (thrown.errno !== 'EFAULT')
        return yield* abort(call, Signal.SIGABRT, 'I/O failure', errnoText(Errno[thrown.errno]));
      const description = `a0 is ${hex(args[0])}, which is not an address that this call can use (load one with la)`;
      return yield* abort(call, Signal.SIGSEGV, 'bounds violation', description);
    }
  }
  return (call, ...args) => carryOn(call, { printed: 0, line: [] }, args);
}

function* abort(call: Call, signal: number, reason: EndReason, description: string): KernelCode<number> {
  const returnAddress = call.kernel.processors.here.cpu.x[Reg.ra] >>> 0;
  const fault = { description, pc: call.task.context.pc - ECALL_SIZE, returnAddress };
  yield* forceSignal(call, { ...kernelSignal(signal, reason), fault });
  return -Errno.EINVAL;
}
