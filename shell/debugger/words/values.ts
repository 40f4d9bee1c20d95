/** Numbers, instructions and system calls as text. */
import { disassembleWord } from '../../../asm';
import { errnoName, errnoText, isError } from '../../../kernel/abi/errno';
import { SIGRTMAX, signalName } from '../../../kernel/abi/signals';
import { findSyscall } from '../../../kernel/abi/syscalls';
import type { KernelEvent } from '../../../kernel/events';
import { hex } from '../../../kernel/text';
import type { TaskRecord } from '../../replay/moment';
import { withoutControls } from '../../wording';
import type { Scope } from '../scope';

/** gdb's letters for the ways to show a number. */
export const NUMBER_FORMATS = 'xduotcaz';

export function formatNumber(value: number, format: string, scope: Scope, width = 4): string {
  const spare = 32 - 8 * width;
  const [signed, unsigned] = [(value << spare) >> spare, (value << spare) >>> spare];
  if (format === 'x') return `0x${unsigned.toString(16)}`;
  if (format === 'z') return `0x${unsigned.toString(16).padStart(2 * width, '0')}`;
  if (format === 'u') return String(unsigned);
  if (format === 'o') return unsigned === 0 ? '0' : `0${unsigned.toString(8)}`;
  if (format === 't') return unsigned.toString(2);
  if (format === 'c') return `${(value << 24) >> 24} '${escaped(value & 0xff, "'")}'`;
  return format === 'a' ? scope.named(value) : String(signed);
}

const ESCAPES: Readonly<Record<number, string>> = { 9: '\\t', 10: '\\n', 13: '\\r', 92: '\\\\' };

function escaped(byte: number, quote: string): string {
  const character = String.fromCharCode(byte);
  if (character === quote) return `\\${quote}`;
  return ESCAPES[byte] ?? (byte >= 32 && byte < 127 ? character : `\\${byte.toString(8).padStart(3, '0')}`);
}

/** The string at an address, quoted, and how many bytes of memory that shows. */
export function stringAt(scope: Scope, address: number, limit: number): { text: string; size: number } {
  const bytes: number[] = [];
  let byte = scope.peek(address, 1);
  for (; byte && bytes.length < limit; byte = scope.peek(address + bytes.length, 1)) bytes.push(byte);
  const text = `"${bytes.map((each) => escaped(each, '"')).join('')}"${byte ? '...' : ''}`;
  return { text, size: bytes.length + (byte ? 0 : 1) };
}

export function instructionAt(scope: Scope, address: number): string | undefined {
  const word = scope.peek(address);
  return word === undefined
    ? undefined
    : disassembleWord(word, address >>> 0, scope.symbolsAt(address)?.info);
}

/** The same, with a jump's target as its label alone. */
export function briefInstructionAt(scope: Scope, address: number): string | undefined {
  return instructionAt(scope, address)?.replace(/0x\w+ <(.*)>/, '$1');
}

/** A small number in decimal, and what looks like an address in hexadecimal. */
export function natural(value: number): string {
  return Math.abs(value) < 0x10000 ? String(value) : hex(value);
}

/** `pid 4 (hello)`, or `thread 5 (race)` for any thread but the first. */
export function taskName({ tid, pid, name }: TaskRecord): string {
  if (tid === 0) return 'the idle task';
  return `${tid === pid ? 'pid' : 'thread'} ${tid} (${withoutControls(name)})`;
}

/** `write(1, 0x00011000, 14)` */
export function callText({ name, number, args }: KernelEvent<'syscall'>): string {
  const shown = (findSyscall(number)?.parameters ?? []).map(({ kind }, index) => {
    const value = args[index];
    return kind === 'signal' && value > 0 && value <= SIGRTMAX ? signalName(value) : natural(value);
  });
  return `${name}(${shown.join(', ')})`;
}

export function resultText(result: number): string {
  const name = isError(result) ? errnoName(-result) : undefined;
  return name ? `-${name} (${errnoText(-result)})` : natural(result);
}

export function stepText({ path, index, count, title }: KernelEvent<'step'>): string {
  return `${path} ${index}/${count}: ${title}`;
}
