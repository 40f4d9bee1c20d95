/**
 * Runs the grammar over one statement. A parse depends only on the kinds of the tokens, and a
 * program has few such shapes, so each shape goes through nearley once.
 */
import nearley from 'nearley';
import { SourceError } from '../diagnostics';
import rules from '../grammar.generated';
import { LIMITS } from '../limits';
import { TOKEN_KINDS, type Token, type TokenKind } from './lexer';
import { markGaps } from './separators';
import { type Span, type Statement, spanOf } from './statements';
import { syntaxError } from './syntax-errors';
import type { Node, Tree } from './tree';

/** A node of the tree, with the tokens that its positions refer to. */
export interface Operand {
  readonly statement: Statement;
  readonly tokens: readonly Token[];
  readonly node: Node;
}

const PIECE_TOKENS = 24;
const SHAPES_KEPT = 5000;
const KIND_LETTERS = Object.fromEntries(
  TOKEN_KINDS.map((kind, index) => [kind, String.fromCharCode(65 + index)]),
);

const grammar = nearley.Grammar.fromCompiled(rules);
/** For each shape, its tree or the position of the token that does not fit. */
const shapes = new Map<string, Tree | number>();

/** The operands of an operation, or the value of an assignment. A final comma is ignored. */
export function parseOperands(statement: Statement): Operand[] {
  const operands: Operand[] = [];
  for (const tokens of inPieces(statement)) {
    const tree = parseShape(tokens);
    if (typeof tree === 'number') throw syntaxError(statement, tokens, tree);
    for (const node of tree.operands) operands.push({ statement, tokens, node });
  }
  if (operands.at(-1)?.node.kind === 'omitted') operands.pop();
  return operands;
}

/** A long list is parsed as several short ones with the same keyword, whose shapes recur. */
function inPieces(statement: Statement): (readonly Token[])[] {
  const tokens = markGaps(statement.tokens);
  if (tokens.length <= PIECE_TOKENS) return [tokens];
  const pieces = [[tokens[0]]];
  for (const token of tokens.slice(1)) {
    const piece = pieces[pieces.length - 1];
    const separates = (token.kind === 'comma' || token.kind === 'gap') && tokens[1].kind !== 'equals';
    if (separates && piece.length >= PIECE_TOKENS) pieces.push([tokens[0]]);
    else if (piece.push(token) > LIMITS.operandTokens) {
      const message = `an operand may have at most ${LIMITS.operandTokens} tokens`;
      throw new SourceError(spanOf(statement, token), message, 'name parts of it with .equ');
    }
  }
  return pieces;
}

function parseShape(tokens: readonly Token[]): Tree | number {
  let key = '';
  for (const { kind } of tokens) key += KIND_LETTERS[kind];
  let result = shapes.get(key);
  if (result === undefined) {
    const trees = parseKinds(tokens.map(({ kind }) => kind));
    result = typeof trees === 'number' ? trees : (trees[0] ?? tokens.length);
    if (shapes.size === SHAPES_KEPT) shapes.clear();
    shapes.set(key, result);
  }
  return result;
}

/** Every tree that the grammar finds, which is one at most, or the position where it gave up. */
export function parseKinds(kinds: readonly TokenKind[]): Tree[] | number {
  let position = -1;
  const next = (): nearley.Token | undefined => {
    position++;
    const token = { type: kinds[position], value: '', first: position, last: position };
    return position < kinds.length ? token : undefined;
  };
  const replay: nearley.Lexer = { next, reset: () => {}, save: () => ({}), formatError: () => '' };
  // nearley's own report lists every rule that it tried, which is slow and of no use to a student.
  const parser = Object.assign(new nearley.Parser(grammar, { lexer: replay }), { reportError: () => '' });
  try {
    return parser.feed('').results;
  } catch {
    return position;
  }
}

/** A node inside an operand, as an operand of its own. */
export function partOf({ statement, tokens }: Operand, node: Node): Operand {
  return { statement, tokens, node };
}

export function spanOfOperand({ statement, tokens, node }: Operand): Span {
  if (node.kind === 'omitted') return spanOf(statement);
  return spanOf(statement, tokens[node.first], tokens[node.last]);
}

/** The token of an operand that is a single token of the given kind. */
export function soleToken({ tokens, node }: Operand, kind: TokenKind): Token | undefined {
  return node.kind === 'atom' && tokens[node.first].kind === kind ? tokens[node.first] : undefined;
}
