/** Parses words: quotes, backslashes, and everything that starts with `$`. */
import { interpretEscapes } from '../../libc/escapes';
import { parseList, parseScript } from './parser';
import { type ParseError, Scanner } from './scanner';
import { plainText, type Word, type WordPart } from './tree';

/** How the characters between expansions are read. */
interface Context {
  /** What ends the word. */
  readonly end: RegExp;
  /** What must follow; running out of text before it is an error. */
  readonly closer?: string;
  /** Inside double quotes, the only characters that a backslash escapes. */
  readonly escapable?: string;
  /** In a here-document even double quotes are plain. */
  readonly isDocument?: boolean;
}

const BARE: Context = { end: /[ \t\n;&|()<>]|\r\n/y };
const DOUBLE_QUOTED: Context = { end: /"/y, closer: '"', escapable: '$`"\\' };
const DOCUMENT: Context = { end: /$/y, escapable: '$`\\', isDocument: true };
const PARAMETER_NAME = /[A-Za-z_]\w*|\d+|[@*#?$!-]/y;
const PARAMETER_OPERATOR = /:?[-=?+]|##?|%%?|\/[/#%]?|\^\^?|,,?|:/y;

/** Gives an empty word if none starts here. */
export function parseWord(scanner: Scanner): Word {
  scanner.nextToken();
  if (scanner.peek(/[<>]\(/y))
    throw scanner.unsupported('process substitution is', 'use a pipe or a file in /tmp');
  return parseParts(scanner, BARE);
}

/** The right side of `=~`, in which `|` and paired parentheses are part of the word, as is all between them. */
export function parseRegexWord(scanner: Scanner): Word {
  scanner.nextToken();
  const parts: WordPart[] = [];
  for (let depth = 0; ; ) {
    parts.push(...parseParts(scanner, depth === 0 ? { end: /[\s()]/y } : { end: /[()]/y, closer: ')' }));
    const mark = scanner.take(depth === 0 ? '(' : /[()]/y);
    if (!mark) return parts;
    depth += mark === '(' ? 1 : -1;
    parts.push(plainText(mark));
  }
}

export function parseDocument(body: string, line: number): Word {
  return parseParts(new Scanner(body, line), DOCUMENT);
}

export function arraysUnsupported(scanner: Scanner): ParseError {
  return scanner.unsupported('arrays are', 'keep a list in a string, as in pids="$pids $!"');
}

function parseParts(scanner: Scanner, context: Context): WordPart[] {
  const parts: WordPart[] = [];
  while (!scanner.atEnd && scanner.peek(context.end) === undefined) {
    for (const part of parsePart(scanner, context)) {
      const last = parts.at(-1);
      if (part.kind === 'text' && last?.kind === 'text' && last.quoted === part.quoted) {
        parts[parts.length - 1] = plainText(last.text + part.text, part.quoted);
      } else parts.push(part);
    }
  }
  if (scanner.atEnd && context.closer) throw scanner.unclosed(context.closer);
  return parts;
}

function parsePart(scanner: Scanner, context: Context): Word {
  const quoted = context.escapable !== undefined;
  if (scanner.take('\\')) return parseEscape(scanner, context);
  if (scanner.take('`')) return [parseBackquotes(scanner, quoted)];
  if (!quoted && scanner.take("'")) return [plainText(takeUntil(scanner, /[^']*/y, "'"), true)];
  if (!quoted && scanner.take("$'")) {
    return [plainText(interpretEscapes(takeUntil(scanner, /(?:[^'\\]|\\.)*/sy, "'")), true)];
  }
  if (!context.isDocument && scanner.take(quoted ? '"' : /\$?"/y)) {
    const parts = parseParts(scanner, DOUBLE_QUOTED);
    scanner.take('"');
    return parts.length > 0 ? parts : [plainText('', true)];
  }
  if (scanner.take('$')) return [scanner.nested(() => parseDollar(scanner, quoted))];
  return [plainText(scanner.take(/\w+|./suy) ?? '', quoted)];
}

function takeUntil(scanner: Scanner, body: RegExp, closer: string): string {
  const text = scanner.take(body) ?? '';
  if (!scanner.take(closer)) throw scanner.unclosed(closer);
  return text;
}

function parseEscape(scanner: Scanner, { escapable }: Context): Word {
  if (scanner.take('\n')) return [];
  const character = scanner.take(/./suy) ?? '\\';
  return [
    plainText(escapable === undefined || escapable.includes(character) ? character : `\\${character}`, true),
  ];
}

function parseBackquotes(scanner: Scanner, quoted: boolean): WordPart {
  const { line } = scanner;
  const script = takeUntil(scanner, /(?:[^`\\]|\\.)*/sy, '`').replace(
    quoted ? /\\([$`\\"])/g : /\\([$`\\])/g,
    '$1',
  );
  return { kind: 'command', body: parseScript(new Scanner(script, line)), quoted };
}

function parseDollar(scanner: Scanner, quoted: boolean): WordPart {
  const expression = parseDoubleParentheses(scanner);
  if (expression) return { kind: 'arithmetic', expression, quoted };
  if (scanner.take('(')) {
    const body = parseList(scanner);
    if (scanner.atEnd) throw scanner.unclosed(')');
    scanner.expect(')');
    return { kind: 'command', body, quoted };
  }
  if (scanner.take('{')) return parseBraces(scanner, quoted);
  const name = scanner.take(/[A-Za-z_]\w*|[\d@*#?$!-]/y);
  return name ? { kind: 'parameter', name, operator: '', operands: [], quoted } : plainText('$', quoted);
}

/** Reads `((expression))`. Stays put if the parentheses turn out to be those of two subshells. */
export function parseDoubleParentheses(scanner: Scanner): Word | undefined {
  const start = scanner.position;
  if (!scanner.take('((')) return undefined;
  const expression = parseArithmeticText(scanner);
  if (scanner.take('))')) return expression;
  scanner.position = start;
  return undefined;
}

/** Reads up to a `;` or a `)` that closes nothing. */
export function parseArithmeticText(scanner: Scanner): Word {
  const parts: WordPart[] = [];
  for (let depth = 0; ; ) {
    parts.push(...parseParts(scanner, { ...DOUBLE_QUOTED, end: /[();]/y, closer: ')' }));
    const mark = scanner.text[scanner.position];
    if (depth === 0 && mark !== '(') return parts;
    if (mark !== ';') depth += mark === '(' ? 1 : -1;
    parts.push(plainText(scanner.take(mark) ?? '', true));
  }
}

function parseBraces(scanner: Scanner, quoted: boolean): WordPart {
  const start = scanner.position;
  const prefix = scanner.take(/#(?=[\w@*])|!(?=[\w#])/y);
  const name = scanner.take(PARAMETER_NAME);
  if (scanner.peek(/\[/y)) throw arraysUnsupported(scanner);
  const operator = prefix ? { '#': 'length', '!': 'indirect' }[prefix] : scanner.take(PARAMETER_OPERATOR);
  const operands = operator && !prefix ? parseOperands(scanner, operator, quoted) : [];
  if (name && scanner.take('}'))
    return { kind: 'parameter', name, operator: operator ?? '', operands, quoted };
  takeUntil(scanner, /[^}]*/y, '}');
  throw scanner.error(`\${${scanner.sourceFrom(start)}: bad substitution`);
}

/** A default value inherits the quotes around the expansion. A pattern does not. */
function parseOperands(scanner: Scanner, operator: string, quoted: boolean): Word[] {
  const last: Context = { end: /\}/y, closer: '}' };
  if (/[-=?+]/.test(operator)) return [parseParts(scanner, quoted ? { ...last, escapable: '$`"\\}' } : last)];
  const [separator] = operator;
  if (separator !== '/' && separator !== ':') return [parseParts(scanner, last)];
  const first = parseParts(scanner, { ...last, end: separator === '/' ? /[/}]/y : /[:}]/y });
  return scanner.take(separator) ? [first, parseParts(scanner, last)] : [first];
}
