/** Turns a source file, however an editor saved it, into text with plain newlines. */
import { FatalError } from '../diagnostics';
import { LIMITS, MEBIBYTE } from '../limits';
import { decodeBytes, withoutPadding } from './encodings';
import { startOfFile } from './statements';

export interface SourceFile {
  readonly path: string;
  readonly content: string | Uint8Array;
}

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
