/** A diagnostic as text: its place and message, the source line with a caret, and the repair. */
import type { Diagnostic, Note } from './diagnostics';
import { widthOf } from './text-width';

/** Characters kept on either side of the caret in a very long line. */
const CONTEXT = 100;
const LONGEST_MESSAGE = 400;

/** The text has no final newline. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const gutter = ' '.repeat(Math.max(4, String(diagnostic.line).length));
  return [
    ...formatNote(diagnostic.severity, diagnostic),
    ...(diagnostic.hint ? [`${gutter} = help: ${printable(shorten(diagnostic.hint))}`] : []),
    ...diagnostic.notes.flatMap((note) => formatNote('note', note)),
  ].join('\n');
}

function formatNote(label: string, { file, line, column, length, sourceLine, message }: Note): string[] {
  const heading = `${file}:${line}:${column}: ${label}: ${printable(shorten(message))}`;
  if (sourceLine === '') return [heading];
  const start = column - 1;
  const from = Math.max(0, start - CONTEXT);
  const before = printable((from > 0 ? '...' : '') + sourceLine.slice(from, start));
  const marked = printable(sourceLine.slice(start, start + Math.min(length, CONTEXT)));
  const rest = printable(sourceLine.slice(start, start + CONTEXT));
  const number = String(line).padStart(4);
  const caret = '^'.padEnd(widthOf(marked), '~');
  return [
    heading,
    `${number} | ${before}${rest}${sourceLine.length > start + CONTEXT ? '...' : ''}`,
    `${' '.repeat(number.length)} | ${' '.repeat(widthOf(before))}${caret}`,
  ];
}

function shorten(text: string): string {
  const half = LONGEST_MESSAGE / 2;
  return text.length > LONGEST_MESSAGE ? `${text.slice(0, half)}...${text.slice(-half)}` : text;
}

/** Control characters would move the caret, or the terminal's cursor. */
function printable(text: string): string {
  return text.replaceAll('\t', '    ').replace(/\p{Cc}/gu, '?');
}
