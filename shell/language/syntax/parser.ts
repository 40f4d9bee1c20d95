/** Parses lists, pipelines and simple commands, by recursive descent. */
import { parseCompound, parseFunction } from './compound';
import { acceptNewline, parseRedirect, readDocuments, skipNewlines } from './redirects';
import type { Scanner } from './scanner';
import {
  type Assignment,
  asAssignment,
  type CommandNode,
  type List,
  type Pipeline,
  plainText,
  type Redirect,
  type SimpleCommand,
  type Statement,
  type Word,
} from './tree';
import { arraysUnsupported, parseWord } from './words';

/** Tokens that cannot start a command. The empty one is the end of the text. */
const LIST_ENDS = ['', ')', '}', ';;', ';&', ';;&', 'then', 'elif', 'else', 'fi', 'do', 'done', 'esac'];

export const KEYWORDS: readonly string[] =
  '! [[ ]] { } case do done elif else esac fi for function if in then time until while'.split(' ');

/** Parses up to the end of a line, or of the commands that start on it. The shell runs that much at a time. */
export function parseLine(scanner: Scanner): List {
  const statements: Statement[] = [];
  while (!acceptNewline(scanner) && !scanner.atEnd) {
    const statement = parseStatement(scanner);
    statements.push(statement);
    const isSeparated = statement.background || scanner.accept(';') || scanner.nextToken() === '\n';
    if (!isSeparated && !scanner.atEnd) throw scanner.unexpected();
  }
  readDocuments(scanner);
  return statements;
}

export function parseScript(scanner: Scanner): List {
  const statements: Statement[] = [];
  while (!scanner.atEnd) statements.push(...parseLine(scanner));
  return statements;
}

/** Parses statements, over any number of lines, up to the token that closes them. */
export function parseList(scanner: Scanner): List {
  const statements: Statement[] = [];
  for (skipNewlines(scanner); !LIST_ENDS.includes(scanner.nextToken()); skipNewlines(scanner)) {
    const statement = parseStatement(scanner);
    statements.push(statement);
    if (!statement.background && !scanner.accept(';') && scanner.nextToken() !== '\n') break;
  }
  return statements;
}

function parseStatement(scanner: Scanner): Statement {
  const start = scanner.position;
  const pipelines = [parsePipeline(scanner)];
  const operators: string[] = [];
  for (let operator = scanner.accept('&&', '||'); operator; operator = scanner.accept('&&', '||')) {
    skipNewlines(scanner);
    operators.push(operator);
    pipelines.push(parsePipeline(scanner));
  }
  const source = scanner.sourceFrom(start);
  return { pipelines, operators, source, background: scanner.accept('&') !== undefined };
}

function parsePipeline(scanner: Scanner): Pipeline {
  let negated = false;
  let timing: Pipeline['timing'];
  for (let prefix = scanner.accept('!', 'time'); prefix; prefix = scanner.accept('!', 'time')) {
    if (prefix === '!') negated = !negated;
    else timing = scanner.accept('-p') ? 'posix' : 'default';
  }
  if (timing && ['', '\n', ';'].includes(scanner.nextToken())) return { commands: [], negated, timing };
  const commands: CommandNode[] = [];
  for (;;) {
    const command = parseCommand(scanner);
    const operator = scanner.accept('|', '|&');
    const errorsToo: Redirect = { fd: 2, operator: '>&', target: [plainText('1')], source: '1' };
    commands.push(operator === '|&' ? { ...command, redirects: [...command.redirects, errorsToo] } : command);
    if (!operator) return { commands, negated, timing };
    skipNewlines(scanner);
  }
}

export function parseCommand(scanner: Scanner): CommandNode {
  if (LIST_ENDS.includes(scanner.nextToken())) throw scanner.unexpected();
  const { line, position: start } = scanner;
  const redirects: Redirect[] = [];
  const command = scanner.nested(
    () => parseCompound(scanner) ?? parseFunction(scanner) ?? parseSimple(scanner, redirects),
  );
  for (let redirect = parseRedirect(scanner); redirect; redirect = parseRedirect(scanner))
    redirects.push(redirect);
  return { ...command, redirects, line, source: scanner.sourceFrom(start) };
}

function parseSimple(scanner: Scanner, redirects: Redirect[]): SimpleCommand {
  const assignments: Assignment[] = [];
  const words: Word[] = [];
  for (;;) {
    const redirect = parseRedirect(scanner);
    if (redirect) {
      redirects.push(redirect);
      continue;
    }
    if (scanner.peek(words.length === 0 ? /\w+\+?=\(|\w+\[[^\]\s]*\]\+?=/y : /\w+\+?=\(/y))
      throw arraysUnsupported(scanner);
    const word = parseWord(scanner);
    if (word.length === 0) break;
    const assignment = words.length === 0 && asAssignment(word);
    if (assignment) assignments.push(assignment);
    else words.push(word);
  }
  if (assignments.length + words.length + redirects.length === 0) throw scanner.unexpected();
  return { kind: 'simple', assignments, words };
}
