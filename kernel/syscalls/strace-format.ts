/** System calls and signals as strace prints them. The system-call table says how to show each argument. */
import { errnoName, errnoText, isError } from '../abi/errno';
import * as flags from '../abi/flags';
import { SIGRTMAX, Signal, signalName } from '../abi/signals';
import { attempt } from '../errors';
import { join64, type UserMemory } from '../memory/user';
import type { SignalInfo } from '../signals/info';
import type { Interrupted } from '../signals/restart';
import { EVERY_SIGNAL, has, readSet } from '../signals/set';
import { EXIT_SIGNAL_MASK } from '../tasks/fork';
import type { SyscallInProgress } from './handler';

export interface TracedCall {
  readonly name: string;
  readonly args: readonly number[];
  readonly kinds: readonly string[];
  /** The name, and the arguments up to the first that the call itself fills in. */
  readonly opening: string;
  readonly shown: number;
}

type Group = Readonly<Record<string, number>>;

const GROUPS: Readonly<Record<string, Group | undefined>> = flags;
/** The groups whose names are bits to be combined. The rest are lists to choose one from. */
const BIT_GROUPS = new Set(['Open', 'Wait', 'Prot', 'MapFlag', 'Permission', 'TimerFlag']);
const FILLED_BY_THE_CALL = ['out', 'fds'];
const ADDRESS_RESULTS = ['brk', 'mmap2'];
const LONGEST_STRING = 32;
const LONGEST_PATH = 256;

export function formatEntry(user: UserMemory, { name, spec, args }: SyscallInProgress): TracedCall {
  const kinds = spec?.parameters.map(({ kind }) => kind) ?? args.map(() => 'hex');
  const firstFilled = kinds.findIndex((kind) => FILLED_BY_THE_CALL.includes(kind));
  const shown = firstFilled < 0 ? kinds.length : firstFilled;
  const parts = kinds
    .slice(0, shown)
    .map((kind, index) => formatArgument(user, kind, args[index], args[index + 1]));
  return {
    name,
    args,
    kinds,
    shown,
    opening: `${name}(${parts.join(', ')}${shown > 0 && firstFilled >= 0 ? ', ' : ''}`,
  };
}

/** The rest of the line, given how far it is to the column of results. */
export function formatReturn(
  user: UserMemory,
  call: TracedCall,
  result: number,
  interruption?: Interrupted,
): (width: number) => string {
  const parts = call.kinds.slice(call.shown).map((kind, index) => {
    const unfilled = isError(result) && FILLED_BY_THE_CALL.includes(kind);
    return formatArgument(user, unfilled ? 'ptr' : kind, call.args[call.shown + index], result);
  });
  return (width) =>
    `${`${parts.join(', ')})`.padEnd(width)} = ${formatResult(call.name, result, interruption)}`;
}

function formatResult(name: string, result: number, interruption?: Interrupted): string {
  if (interruption?.resume) return '? ERESTART_RESTARTBLOCK (Interrupted by signal)';
  if (interruption?.rule === 'always') return '? ERESTARTNOINTR (To be restarted)';
  if (interruption?.rule === 'if asked') return '? ERESTARTSYS (To be restarted if SA_RESTART is set)';
  if (interruption) return '? ERESTARTNOHAND (To be restarted if no handler)';
  if (isError(result)) return `-1 ${errnoName(-result) ?? -result} (${errnoText(-result)})`;
  return ADDRESS_RESULTS.includes(name) ? hex(result) : String(result);
}

/** `length` is the size of a buffer: the next argument on the way in, and the result on the way out. */
function formatArgument(user: UserMemory, kind: string, value: number, length: number): string {
  const group = GROUPS[kind];
  if (group) return BIT_GROUPS.has(kind) ? bitNames(group, value) : nameIn(group, value);
  const follow = (show: () => string): string => (value === 0 ? 'NULL' : (attempt(show) ?? hex(value)));
  switch (kind) {
    case 'hex':
      return hex(value);
    case 'ptr':
      return follow(() => hex(value));
    case 'mode':
      return (value & 0o7777).toString(8).padStart(3, '0').replace(/^[^0]/, '0$&');
    case 'dirfd':
      return value === flags.At.AT_FDCWD ? 'AT_FDCWD' : String(value);
    case 'signal':
      return formatSignalNumber(value);
    case 'open':
      return [
        nameIn(flags.AccessMode, value & 3),
        ...(value & ~3 ? [bitNames(flags.Open, value & ~3)] : []),
      ].join('|');
    case 'clone': {
      const [sharing, signal] = [value & ~EXIT_SIGNAL_MASK, value & EXIT_SIGNAL_MASK];
      return (
        [sharing && bitNames(flags.Clone, sharing), signal && formatSignalNumber(signal)]
          .filter(Boolean)
          .join('|') || '0'
      );
    }
    case 'futex':
      return (
        nameIn(flags.FutexOp, value & 0x7f) + (value & flags.FutexFlag.FUTEX_PRIVATE_FLAG ? '_PRIVATE' : '')
      );
    case 'path':
      return follow(() => formatString(user, value, LONGEST_PATH));
    case 'in':
    case 'out':
      return follow(() => quote(user.read(value, Math.min(length >>> 0, LONGEST_STRING)), length >>> 0));
    case 'fds':
      return follow(() => `[${user.readWords(value, 2).join(', ')}]`);
    case 'strings':
      return follow(() => formatStrings(user, value));
    case 'sigset':
      return follow(() => formatSet(readSet(user, value)));
    case 'timespec':
      return follow(() => {
        const [low, high, nanoseconds] = user.readWords(value, 3);
        return `{tv_sec=${join64(low, high)}, tv_nsec=${nanoseconds}}`;
      });
    default:
      return String(value);
  }
}

export function formatSignal(info: SignalInfo): string {
  const name = signalName(info.signal);
  return `${name} {si_signo=${name}, ${signalDetails(name, info)}}`;
}

/** The code and the signal decide what the fields mean. */
function signalDetails(
  name: string,
  { code, fields: [first = 0, second = 0, third = 0] }: SignalInfo,
): string {
  const { SenderCode, FaultCode, ChildCode } = flags;
  const sender = `si_pid=${first}, si_uid=${second}`;
  if (code === SenderCode.SI_KERNEL) return 'si_code=SI_KERNEL';
  if (code === SenderCode.SI_TIMER) return `si_code=SI_TIMER, si_timerid=${first}, si_overrun=${second}`;
  if (code <= 0) return `si_code=${nameIn(SenderCode, code)}, ${sender}`;
  const faults = Object.entries(FaultCode).filter(([key]) => key.startsWith(`${name.slice(3)}_`));
  if (faults.length > 0)
    return `si_code=${nameIn(Object.fromEntries(faults), code)}, si_addr=${first ? hex(first) : 'NULL'}`;
  return `si_code=${nameIn(ChildCode, code)}, ${sender}, si_status=${childStatus(code, third)}`;
}

function childStatus(code: number, status: number): string {
  return code === flags.ChildCode.CLD_EXITED ? String(status) : formatSignalNumber(status);
}

function formatSignalNumber(signal: number): string {
  return signal >= Signal.SIGHUP && signal <= SIGRTMAX ? signalName(signal) : String(signal);
}

/** A nearly full set is shown by what it lacks. */
function formatSet(set: bigint): string {
  const inverted = EVERY_SIGNAL.filter((signal) => has(set, signal)).length > SIGRTMAX / 2;
  const names = EVERY_SIGNAL.filter((signal) => has(set, signal) !== inverted).map((signal) =>
    signalName(signal).slice(3),
  );
  return `${inverted ? '~' : ''}[${names.join(' ')}]`;
}

function formatStrings(user: UserMemory, array: number): string {
  const strings: string[] = [];
  for (let at = array; user.readWord(at) !== 0; at += 4) {
    if (strings.length === LONGEST_STRING) return `[${strings.join(', ')}, ...]`;
    strings.push(formatString(user, user.readWord(at), LONGEST_STRING));
  }
  return `[${strings.join(', ')}]`;
}

function formatString(user: UserMemory, address: number, longest: number): string {
  const bytes = user.readBytesToNul(address, longest + 1);
  return quote(bytes.subarray(0, longest), bytes.length);
}

const ESCAPES: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\t': '\\t',
  '\r': '\\r',
  '"': '\\"',
  '\\': '\\\\',
};

/** `length` is that of the whole, of which `bytes` is the start. */
function quote(bytes: Uint8Array, length: number): string {
  const show = (byte: number, index: number): string => {
    const character = String.fromCharCode(byte);
    if (byte >= 0x20 && byte < 0x7f) return ESCAPES[character] ?? character;
    const digitFollows = /[0-7]/.test(String.fromCharCode(bytes[index + 1]));
    return ESCAPES[character] ?? `\\${byte.toString(8).padStart(digitFollows ? 3 : 1, '0')}`;
  };
  return `"${Array.from(bytes, show).join('')}"${length > bytes.length ? '...' : ''}`;
}

function hex(value: number): string {
  return value === 0 ? '0' : `0x${(value >>> 0).toString(16)}`;
}

function nameIn(group: Group, value: number): string {
  return Object.keys(group).find((name) => (group[name] | 0) === value) ?? String(value);
}

function bitNames(group: Group, value: number): string {
  if (value === 0) return nameIn(group, 0);
  const names = Object.keys(group).filter((name) => group[name] & value);
  const rest = names.reduce((left, name) => left & ~group[name], value);
  return [...names, ...(rest === 0 ? [] : [hex(rest)])].join('|');
}
