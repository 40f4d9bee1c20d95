/** The syntax tree of the shell language. Nothing changes a tree once it is parsed, so forks share it. */

/** `quoted` parts are neither split into fields nor taken as patterns. */
export type WordPart = { readonly quoted: boolean } & (
  | { readonly kind: 'text'; readonly text: string }
  | ParameterPart
  | { readonly kind: 'command'; readonly body: List }
  | { readonly kind: 'arithmetic'; readonly expression: Word }
);

export interface ParameterPart {
  readonly kind: 'parameter';
  readonly name: string;
  /** As written after the name (`:-`, `##`, `//`), `length` for `${#name}`, `indirect` for `${!name}`, or empty. */
  readonly operator: string;
  readonly operands: readonly Word[];
}

export type Word = readonly WordPart[];

export interface Assignment {
  readonly name: string;
  readonly appends: boolean;
  readonly value: Word;
}

export type RedirectOperator =
  '<' | '>' | '>|' | '>>' | '<>' | '<&' | '>&' | '&>' | '&>>' | '<<' | '<<-' | '<<<';

export interface Redirect {
  readonly fd: number;
  readonly operator: RedirectOperator;
  /** For a here-document, its body, which the parser fills in when it reaches the end of the line. */
  target: Word;
  /** The target as written, for messages. */
  readonly source: string;
}

export interface SimpleCommand {
  readonly kind: 'simple';
  readonly assignments: readonly Assignment[];
  readonly words: readonly Word[];
}

export interface CaseClause {
  readonly patterns: readonly Word[];
  readonly body: List;
  readonly terminator: ';;' | ';&' | ';;&';
}

/** The expression inside `[[ ]]`. */
export type Condition =
  | { readonly kind: '&&' | '||'; readonly left: Condition; readonly right: Condition }
  | { readonly kind: '!'; readonly operand: Condition }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Word }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Word; readonly right: Word };

export type CompoundCommand =
  | { readonly kind: 'group' | 'subshell'; readonly body: List }
  | {
      readonly kind: 'if';
      readonly branches: readonly { condition: List; body: List }[];
      readonly otherwise: List;
    }
  | { readonly kind: 'while' | 'until'; readonly condition: List; readonly body: List }
  | { readonly kind: 'for'; readonly name: string; readonly words?: readonly Word[]; readonly body: List }
  | {
      readonly kind: 'count';
      readonly start: Word;
      readonly test: Word;
      readonly step: Word;
      readonly body: List;
    }
  | { readonly kind: 'case'; readonly subject: Word; readonly clauses: readonly CaseClause[] }
  | { readonly kind: 'arithmetic'; readonly expression: Word }
  | { readonly kind: 'condition'; readonly condition: Condition }
  | { readonly kind: 'function'; readonly name: string; readonly body: CommandNode };

export type CommandNode = (SimpleCommand | CompoundCommand) & {
  readonly redirects: readonly Redirect[];
  readonly line: number;
  /** As written, for `jobs`. */
  readonly source: string;
};

export interface Pipeline {
  readonly commands: readonly CommandNode[];
  readonly negated: boolean;
  readonly timing?: 'default' | 'posix';
}

/** Pipelines joined by `&&` and `||`. `operators[i]` stands after `pipelines[i]`. */
export interface Statement {
  readonly pipelines: readonly Pipeline[];
  readonly operators: readonly string[];
  readonly background: boolean;
  readonly source: string;
}

export type List = readonly Statement[];

export function plainText(text: string, quoted = false): WordPart {
  return { kind: 'text', text, quoted };
}

/** The text of a part that is neither quoted nor an expansion. */
export function bareText(part: WordPart): string | undefined {
  return part.kind === 'text' && !part.quoted ? part.text : undefined;
}

/** The text of a word that has no quotes or expansions. */
export function literalText(word: Word): string | undefined {
  return word.length === 1 ? bareText(word[0]) : undefined;
}

export function isName(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text);
}

/** Reads a word as NAME=value or NAME+=value. */
export function asAssignment([first, ...rest]: Word): Assignment | undefined {
  const match = first && /^([A-Za-z_]\w*)(\+?)=(.*)$/s.exec(bareText(first) ?? '');
  return match
    ? { name: match[1], appends: match[2] === '+', value: [plainText(match[3]), ...rest] }
    : undefined;
}
