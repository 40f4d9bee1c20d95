/** Turns a source file, however an editor saved it, into text with plain newlines. */
import { FatalError } from '../diagnostics';
import { LIMITS, MEBIBYTE } from '../limits';
import { startOfFile } from './statements';

export interface SourceFile {
  readonly path: string;
  readonly content: string | Uint8Array;
}

/** What Windows-1252 puts at 0x80 to 0x9f. Some versions of TextDecoder read these as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Files that get mistaken for source, by their first characters. */
const NOT_SOURCE: readonly (readonly [magic: string, what: string, repair: string])[] = [
  ['\x7fELF', 'a program that is already assembled', 'run it, or read it with `orrery disasm`'],
  ['{\\rtf', 'a rich-text document', 'save it as plain text'],
  ['%PDF-', 'a PDF document', 'copy the program into a plain text file'],
  ['PK\x03\x04', 'a zip archive or a word-processor document', 'save the program as plain text'],
];

export function decodeSource({ path, content }: SourceFile): string {
  const refuse = (message: string, hint: string): FatalError =>
    new FatalError(startOfFile(path), message, hint);
  if (content.length > LIMITS.sourceSize) {
    throw refuse(`the file is larger than ${LIMITS.sourceSize / MEBIBYTE} MiB`, 'split it into several');
  }
  const text = typeof content === 'string' ? content : decodeBytes(content);
  for (const [magic, what, repair] of NOT_SOURCE) {
    if (text.startsWith(magic)) throw refuse(`this is ${what}, not assembly source`, repair);
  }
  const trimmed = withoutPadding(text);
  if (trimmed.includes('\0')) {
    const line = trimmed.slice(0, trimmed.indexOf('\0')).split('\n').length;
    throw refuse(
      `this is not a text file: line ${line} has a zero byte`,
      'give assembly source, saved as plain text',
    );
  }
  return trimmed.replace(/^\ufeff/, '').replace(/\r\r?\n|\r/g, '\n');
}

/** Old tools end a file with Ctrl-Z or with zero bytes. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 1 && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--;
  return text.slice(0, end);
}

function decodeBytes(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const latin = new TextDecoder('latin1').decode(bytes).replace(/^ï»¿/, '');
    return latin.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
}

/** UTF-16 shows in a byte-order mark, or in the zero half of each ASCII character. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 512);
  const zeros = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(even - odd) <= sample.length / 4) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}
