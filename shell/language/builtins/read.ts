/** `read`: takes a line from the input and splits it among variables. */
import { Ioctl, LocalMode } from '../../../kernel/abi/flags';
import { Signal } from '../../../kernel/abi/signals';
import { type Hosted, syscall } from '../../../kernel/hosted/program';
import { encode, Struct } from '../../libc/bytes';
import { call, explain, Failure } from '../../libc/errors';
import { isTerminal } from '../../libc/files';
import { printError, STDIN } from '../../libc/io';
import { type Arguments, describeUsage, parseArguments } from '../../libc/options';
import { STATUS_SIGNAL_BASE } from '../../libc/processes';
import { parseDuration, timespec } from '../../libc/time';
import { ifVisible } from '../descriptors';
import { isInteger } from '../expand/arithmetic';
import { DEFAULT_SEPARATORS } from '../expand/fields';
import { assignVariable } from '../expand/parameters';
import { pollForInput } from '../signals';
import type { Shell } from '../state';
import { type Builtin, numericArgument } from './builtin';
import { type Extent, isWholeLine, type Taken, takeInput } from './read-input';
import { requireName } from './settings';

const TERMIOS_ROOM = 64;
/** Of `c_lflag` in struct termios. */
const LOCAL_MODES_OFFSET = 12;
/** Of `c_cc[VMIN]`, the bytes that a read waits for outside canonical mode. */
const MINIMUM_OFFSET = 23;

const OPTIONS = {
  '-r': 'take backslashes as they are',
  '-s': 'do not echo what is typed at a terminal',
  '-d CHARACTER': "stop at this and not at a newline; '' means NUL",
  '-n COUNT': 'stop after this many characters, if the line has not ended',
  '-N COUNT': 'take exactly this many characters, and do not split them',
  '-p PROMPT': 'print a prompt, if the input is a terminal',
  '-t SECONDS': 'fail if no input arrives in time; with 0, only say whether any is waiting',
  '-u FD': 'read from this descriptor',
};

/** One field for each of `count` names; the last takes the rest. An escaped character never separates. */
function splitLine(line: string, count: number, separators: string, isRaw: boolean): string[] {
  const characters = line.match(isRaw ? /./gsu : /\\?./gsu) ?? [];
  const isSeparator = (character: string): boolean =>
    character.length === 1 && separators.includes(character);
  const isBlank = (character = ''): boolean =>
    isSeparator(character) && DEFAULT_SEPARATORS.includes(character);
  let start = 0;
  const skipBlanks = (): void => {
    while (isBlank(characters[start])) start++;
  };
  while (isBlank(characters.at(-1))) characters.pop();
  skipBlanks();
  return Array.from({ length: count }, (_, field) => {
    const next = characters.findIndex((character, index) => index >= start && isSeparator(character));
    const takesRest = next < 0 || (field === count - 1 && next < characters.length - 1);
    const end = takesRest ? characters.length : next;
    const text = characters
      .slice(start, end)
      .map((character) => (isRaw ? character : character.replace(/^\\/, '')))
      .join('');
    start = end;
    skipBlanks();
    if (isSeparator(characters[start] ?? '')) start++;
    skipBlanks();
    return text;
  });
}

function readTimeout(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const seconds = parseDuration(text);
  if (seconds === undefined) throw new Failure(`${text}: invalid timeout specification`);
  return seconds;
}

function* becomesReadable(fd: number, seconds: number): Hosted<boolean> {
  return (yield syscall('ppoll_time64', pollForInput(fd), 1, timespec(seconds), 0, 8)) > 0;
}

function extentOf(parsed: Arguments): Extent {
  const count = parsed.given.findLast(({ key }) => key === 'n' || key === 'N')?.value;
  if (count !== undefined && !(isInteger(count) && Number(count) >= 0))
    throw new Failure(`${count}: invalid number`);
  return {
    delimiter: parsed.has('N') ? undefined : (encode(parsed.value('d') ?? '\n').at(0) ?? 0),
    count: Number(count ?? Infinity),
    isRaw: parsed.has('r'),
  };
}

/** Turns some of a terminal's local modes off while `body` runs. */
function* withoutModes<Result>(fd: number, modes: number, body: Hosted<Result>): Hosted<Result> {
  if (modes === 0) return yield* body;
  const [usual, changed] = [new Struct(TERMIOS_ROOM), new Struct(TERMIOS_ROOM)];
  yield* call('ioctl', fd, Ioctl.TCGETS, usual.bytes);
  changed.bytes.set(usual.bytes);
  changed.setInt32(LOCAL_MODES_OFFSET, usual.int32(LOCAL_MODES_OFFSET) & ~modes);
  // Ctrl-C can discard a key between the wait and the read, which must not block then.
  if (modes & LocalMode.ICANON) changed.bytes[MINIMUM_OFFSET] = 0;
  yield* call('ioctl', fd, Ioctl.TCSETS, changed.bytes);
  try {
    return yield* body;
  } finally {
    yield syscall('ioctl', fd, Ioctl.TCSETS, usual.bytes);
  }
}

function* assignFields(shell: Shell, names: readonly string[], text: string, extent: Extent): Hosted<void> {
  const isSplit = names.length > 0 && extent.delimiter !== undefined;
  const separators = isSplit ? (shell.variables.get('IFS') ?? DEFAULT_SEPARATORS) : '';
  const fields = splitLine(text.replaceAll('\0', ''), names.length || 1, separators, extent.isRaw);
  for (const [index, field] of fields.entries()) yield* assignVariable(shell, names[index] ?? 'REPLY', field);
}

function* read(shell: Shell, args: readonly string[]): Hosted<number> {
  const parsed = parseArguments(args, OPTIONS, true);
  const names = parsed.operands;
  names.forEach(requireName);
  const fd = numericArgument(parsed.value('u') ?? String(STDIN));
  const extent = extentOf(parsed);
  const fromTerminal = yield* isTerminal(fd);
  const timeout = readTimeout(parsed.value('t'));
  if (timeout === 0) return (yield* becomesReadable(fd, 0)) ? 0 : 1;
  function* ask(): Hosted<Taken | undefined> {
    if (fromTerminal) yield* printError(parsed.value('p') ?? '');
    if (timeout !== undefined && !(yield* becomesReadable(fd, timeout))) return undefined;
    return yield* takeInput(shell, fd, fromTerminal, extent);
  }
  // In canonical mode a terminal would hand over nothing before Enter.
  const modes = (isWholeLine(extent) ? 0 : LocalMode.ICANON) | (parsed.has('s') ? LocalMode.ECHO : 0);
  const asking = withoutModes(fd, fromTerminal ? modes : 0, ask());
  const taken = yield* explain(`read error: ${fd}`, ifVisible(shell, fd, asking));
  if (!taken) return STATUS_SIGNAL_BASE + Signal.SIGALRM;
  yield* assignFields(shell, names, taken.text, extent);
  return taken.isComplete ? 0 : 1;
}

export const READ: Builtin = {
  name: 'read',
  summary: 'read a line into variables; fail at the end of the input',
  usage: describeUsage(
    'read [-rs] [-d CHARACTER] [-n COUNT | -N COUNT] [-p PROMPT] [-t SECONDS] [-u FD] [NAME...]',
    OPTIONS,
  ),
  run: read,
};
