/** How much of its input `read` takes: a line, or up to some other delimiter or a count of characters. */
import type { Hosted } from '../../../kernel/hosted/program';
import { decode, NEWLINE } from '../../libc/bytes';
import { read } from '../../libc/io';
import { awaitInput, LONGEST_LINE, readLine } from '../signals';
import type { Shell } from '../state';

const BACKSLASH = 0x5c;

export interface Extent {
  /** The byte that ends the text, if any does. */
  readonly delimiter: number | undefined;
  /** The most characters. A backslash that escapes one is not counted. */
  readonly count: number;
  readonly isRaw: boolean;
}

export interface Taken {
  /** Without the delimiter or any backslash-newline. Other backslashes are still there. */
  readonly text: string;
  /** False if the input ended first. */
  readonly isComplete: boolean;
}

export function isWholeLine({ delimiter, count }: Extent): boolean {
  return delimiter === NEWLINE && count === Infinity;
}

export function takeInput(shell: Shell, fd: number, fromTerminal: boolean, extent: Extent): Hosted<Taken> {
  return isWholeLine(extent)
    ? takeLine(shell, fd, fromTerminal, extent.isRaw)
    : takeCharacters(shell, fd, fromTerminal, extent);
}

function* takeLine(shell: Shell, fd: number, fromTerminal: boolean, isRaw: boolean): Hosted<Taken> {
  let text = '';
  do text = text.slice(0, -2) + (yield* readLine(shell, fd, fromTerminal));
  while (!isRaw && /(?<!\\)(\\\\)*\\\n$/.test(text));
  return { text: text.replace(/\n$/, ''), isComplete: text.endsWith('\n') };
}

/** How many more bytes belong to the UTF-8 character that starts with this one. */
function bytesAfter(lead: number): number {
  return lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
}

/** Reads byte by byte, because what follows belongs to the next reader. */
function* takeCharacters(shell: Shell, fd: number, fromTerminal: boolean, extent: Extent): Hosted<Taken> {
  const bytes: number[] = [];
  const taken = (isComplete: boolean): Taken => ({ text: decode(Uint8Array.from(bytes)), isComplete });
  let [characters, bytesDue, isEscaped] = [0, 0, false];
  for (let reads = 0; characters < extent.count || bytesDue > 0; reads++) {
    if (reads === LONGEST_LINE) return taken(false);
    if (fromTerminal || reads === 0) yield* awaitInput(shell, fd);
    const byte = (yield* read(fd, 1)).at(0);
    if (byte === undefined) return taken(false);
    if (byte === extent.delimiter && !isEscaped) break;
    if (byte === 0) continue;
    const escapes: boolean = byte === BACKSLASH && !isEscaped && !extent.isRaw;
    const joinsLines = byte === NEWLINE && isEscaped;
    const continuesCharacter = bytesDue > 0 && (byte & 0xc0) === 0x80;
    if (joinsLines) bytes.pop();
    else bytes.push(byte);
    if (!escapes && !joinsLines && !continuesCharacter) characters++;
    bytesDue = continuesCharacter ? bytesDue - 1 : bytesAfter(byte);
    isEscaped = escapes;
  }
  return taken(true);
}
