/** Parses the commands that contain others: groups, conditionals, loops and function definitions. */
import { parseCondition } from './conditions';
import { parseCommand, parseList } from './parser';
import { skipNewlines } from './redirects';
import type { Scanner } from './scanner';
import { type CaseClause, type CompoundCommand, isName, type List, type Word } from './tree';
import { parseArithmeticText, parseDoubleParentheses, parseWord } from './words';

/** Gives undefined, without moving, if no compound command starts here. */
export function parseCompound(scanner: Scanner): CompoundCommand | undefined {
  const expression = parseDoubleParentheses(scanner);
  if (expression) return { kind: 'arithmetic', expression };
  const keyword = scanner.accept('(', '{', '[[', 'if', 'while', 'until', 'for', 'case', 'select', 'coproc');
  switch (keyword) {
    case '(':
      return { kind: 'subshell', body: parseBody(scanner, ')') };
    case '{':
      return { kind: 'group', body: parseBody(scanner, '}') };
    case '[[':
      return { kind: 'condition', condition: parseCondition(scanner, ']]') };
    case 'if':
      return parseIf(scanner);
    case 'while':
    case 'until':
      return { kind: keyword, condition: parseBody(scanner, 'do'), body: parseBody(scanner, 'done') };
    case 'for':
      return scanner.nextToken() === '(' ? parseCountingFor(scanner) : parseFor(scanner);
    case 'case':
      return parseCase(scanner);
    case 'select':
      throw scanner.unsupported('select is', 'use read and case');
    case 'coproc':
      throw scanner.unsupported('coproc is', 'use & and a pipe');
    case undefined:
      return undefined;
  }
}

export function parseFunction(scanner: Scanner): CompoundCommand | undefined {
  const hasKeyword = scanner.accept('function');
  scanner.nextToken();
  const name = scanner.take(hasKeyword ? /[^\s;&|()<>'"$`\\=]+/y : /[^\s;&|()<>'"$`\\=]+(?=[ \t]*\()/y);
  if (!name && hasKeyword) throw scanner.unexpected('a name');
  if (!name) return undefined;
  if (scanner.accept('(')) scanner.expect(')');
  skipNewlines(scanner);
  if (!['{', '(', '[[', 'if', 'while', 'until', 'for', 'case'].includes(scanner.nextToken())) {
    throw scanner.unexpected("`{'");
  }
  return { kind: 'function', name, body: parseCommand(scanner) };
}

/** A list that may not be empty, and the token that closes it. */
function parseBody(scanner: Scanner, closer?: string): List {
  const body = parseList(scanner);
  if (body.length === 0) throw scanner.unexpected();
  if (closer) scanner.expect(closer);
  return body;
}

function parseIf(scanner: Scanner): CompoundCommand {
  const branches: { condition: List; body: List }[] = [];
  do branches.push({ condition: parseBody(scanner, 'then'), body: parseBody(scanner) });
  while (scanner.accept('elif'));
  const otherwise = scanner.accept('else') ? parseBody(scanner) : [];
  scanner.expect('fi');
  return { kind: 'if', branches, otherwise };
}

function parseLoopBody(scanner: Scanner): List {
  scanner.accept(';');
  skipNewlines(scanner);
  if (scanner.accept('{')) return parseBody(scanner, '}');
  scanner.expect('do');
  return parseBody(scanner, 'done');
}

function parseFor(scanner: Scanner): CompoundCommand {
  const name = scanner.nextToken();
  if (!isName(name)) throw scanner.unexpected('a name');
  scanner.expect(name);
  skipNewlines(scanner);
  if (!scanner.accept('in')) return { kind: 'for', name, body: parseLoopBody(scanner) };
  const words: Word[] = [];
  for (let word = parseWord(scanner); word.length > 0; word = parseWord(scanner)) words.push(word);
  return { kind: 'for', name, words, body: parseLoopBody(scanner) };
}

function parseCountingFor(scanner: Scanner): CompoundCommand {
  if (!scanner.take('((')) throw scanner.unexpected();
  const [start, test, step] = [';', ';', '))'].map((closer) => {
    scanner.take(/\s*/y);
    const expression = parseArithmeticText(scanner);
    if (!scanner.take(closer)) throw scanner.error('syntax error: expected for ((START; TEST; STEP))');
    return expression;
  });
  return { kind: 'count', start, test, step, body: parseLoopBody(scanner) };
}

export function expectWord(scanner: Scanner): Word {
  const word = parseWord(scanner);
  if (word.length === 0) throw scanner.unexpected('a word');
  return word;
}

function parseCase(scanner: Scanner): CompoundCommand {
  const subject = expectWord(scanner);
  skipNewlines(scanner);
  scanner.expect('in');
  const clauses: CaseClause[] = [];
  for (skipNewlines(scanner); !scanner.accept('esac'); skipNewlines(scanner)) {
    if (scanner.atEnd) throw scanner.unexpected("`esac'");
    scanner.accept('(');
    const patterns = [expectWord(scanner)];
    while (scanner.accept('|')) patterns.push(expectWord(scanner));
    scanner.expect(')');
    const body = parseList(scanner);
    const terminator = scanner.accept(';;', ';&', ';;&');
    if (!terminator && scanner.nextToken() !== 'esac') throw scanner.unexpected("`esac'");
    clauses.push({ patterns, body, terminator: terminator ?? ';;' });
  }
  return { kind: 'case', subject, clauses };
}
