/** Parses redirections, and the bodies of here-documents. */
import { ParseError, type Scanner } from './scanner';
import { plainText, type Redirect, type RedirectOperator } from './tree';
import { parseDocument, parseWord } from './words';

const REDIRECT = /&>>?|\d{0,9}(?:<<<|<<-|<<|<>|<&|>&|>>|>\||[<>](?!\())/y;

export function parseRedirect(scanner: Scanner): Redirect | undefined {
  scanner.nextToken();
  const written = scanner.take(REDIRECT);
  if (!written) return undefined;
  const operator = written.replace(/^\d+/, '') as RedirectOperator;
  const fd = /^\d/.test(written) ? Number.parseInt(written, 10) : operator.startsWith('<') ? 0 : 1;
  const start = scanner.position;
  const target = parseWord(scanner);
  if (target.length === 0) throw scanner.unexpected('a file name');
  const redirect = { fd, operator, target, source: scanner.sourceFrom(start) };
  if (operator === '<<' || operator === '<<-') scanner.pendingDocuments.push(redirect);
  return redirect;
}

/** Moves past a newline, and past the here-documents that the line announced. */
export function acceptNewline(scanner: Scanner): boolean {
  if (!scanner.accept('\n')) return false;
  readDocuments(scanner);
  return true;
}

export function skipNewlines(scanner: Scanner): void {
  while (acceptNewline(scanner));
}

export function readDocuments(scanner: Scanner): void {
  for (const redirect of scanner.pendingDocuments.splice(0)) {
    const { line } = scanner;
    const delimiter = redirect.source.replace(/['"\\]/g, '');
    const body = readBody(scanner, delimiter, redirect.operator === '<<-');
    // Any quoting in the delimiter turns expansion off in the body.
    redirect.target = delimiter === redirect.source ? parseDocument(body, line) : [plainText(body, true)];
  }
}

function readBody(scanner: Scanner, delimiter: string, stripsTabs: boolean): string {
  let body = '';
  while (!scanner.atEnd) {
    if (stripsTabs) scanner.take(/\t*/y);
    const line = scanner.take(/[^\n]*/y) ?? '';
    scanner.take('\n');
    if (line === delimiter || line === `${delimiter}\r`) return body;
    body += `${line}\n`;
  }
  if (scanner.isFinal) return body;
  throw new ParseError(`here-document is not ended by \`${delimiter}'`, scanner.line, true);
}
