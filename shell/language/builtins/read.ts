/** `read`: takes a line from the input and splits it among variables. */
import { Poll } from '../../../kernel/abi/flags';
import { Signal } from '../../../kernel/abi/signals';
import { type Hosted, syscall } from '../../../kernel/hosted/program';
import { Struct } from '../../libc/bytes';
import { explain, Failure } from '../../libc/errors';
import { isTerminal } from '../../libc/files';
import { printError, STDIN } from '../../libc/io';
import { describeUsage, parseArguments } from '../../libc/options';
import { STATUS_SIGNAL_BASE } from '../../libc/processes';
import { parseDuration, timespec } from '../../libc/time';
import { ifVisible } from '../descriptors';
import { DEFAULT_SEPARATORS } from '../expand/fields';
import { assignVariable } from '../expand/parameters';
import { readLine } from '../signals';
import type { Shell } from '../state';
import { type Builtin, numericArgument } from './builtin';
import { requireName } from './settings';

const OPTIONS = {
  '-r': 'take backslashes as they are',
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
      .map((character) => character.replace(/^\\(?=.)/s, ''))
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
  const request = new Struct(8).setInt32(0, fd).setInt32(4, Poll.POLLIN);
  return (yield syscall('ppoll_time64', request.bytes, 1, timespec(seconds), 0, 8)) > 0;
}

function* read(shell: Shell, args: readonly string[]): Hosted<number> {
  const parsed = parseArguments(args, OPTIONS, true);
  const names = parsed.operands;
  names.forEach(requireName);
  const fd = numericArgument(parsed.value('u') ?? String(STDIN));
  const isRaw = parsed.has('r');
  const fromTerminal = yield* isTerminal(fd);
  const timeout = readTimeout(parsed.value('t'));
  if (timeout === 0) return (yield* becomesReadable(fd, 0)) ? 0 : 1;
  if (fromTerminal) yield* printError(parsed.value('p') ?? '');
  if (timeout !== undefined && !(yield* becomesReadable(fd, timeout)))
    return STATUS_SIGNAL_BASE + Signal.SIGALRM;
  let text = '';
  do
    text =
      text.slice(0, -2) +
      (yield* explain(`read error: ${fd}`, ifVisible(shell, fd, readLine(shell, fd, fromTerminal))));
  while (!isRaw && /(?<!\\)(\\\\)*\\\n$/.test(text));
  const line = text.replace(/\n$/, '').replaceAll('\0', '');
  const separators = names.length === 0 ? '' : (shell.variables.get('IFS') ?? DEFAULT_SEPARATORS);
  for (const [index, field] of splitLine(line, names.length || 1, separators, isRaw).entries()) {
    yield* assignVariable(shell, names[index] ?? 'REPLY', field);
  }
  return text.endsWith('\n') ? 0 : 1;
}

export const READ: Builtin = {
  name: 'read',
  summary: 'read a line into variables; fail at the end of the input',
  usage: describeUsage('read [-r] [-p PROMPT] [-t SECONDS] [-u FD] [NAME...]', OPTIONS),
  run: read,
};
