/**
 * Macros in both dialects. GNU's name their arguments `\x`; those of RARS name them `%x`, may put
 * them in parentheses, and have labels of their own in each expansion.
 */
import { didYouMean, SourceError } from '../diagnostics';
import type { Run } from '../run';
import { NAME_CHARACTER, spell, type Token } from '../syntax/lexer';
import { fieldsOf, splitAtSeparators } from '../syntax/separators';
import { isLabel, type Origin, type Statement, spanOf, splitStatements, textOf } from '../syntax/statements';
import type { Block } from './blocks';

interface Parameter {
  /** With its `%` in a RARS macro. */
  readonly name: string;
  readonly required: boolean;
  /** `:vararg`: it takes all the remaining arguments. */
  readonly rest: boolean;
  readonly preset: string;
}

export interface Macro {
  readonly name: string;
  readonly classroom: boolean;
  readonly parameters: readonly Parameter[];
  readonly body: readonly Statement[];
}

/** Escapes, strings, and names with or without a `%`: the pieces that an expansion may replace. */
const ESCAPE = new RegExp(`\\\\(?:\\(\\)|@|\\\\|${NAME_CHARACTER}+)`, 'g');
const WORD = new RegExp(`"(?:[^"\\\\]|\\\\.)*"|'\\\\?.'|%?${NAME_CHARACTER}+`, 'g');

export function parseMacro(heading: Statement, { body, closer }: Block): Macro {
  const [, name, ...rest] = heading.tokens;
  if (name?.kind !== 'name')
    throw new SourceError(spanOf(heading), 'a macro needs a name', '.macro NAME PARAMETER...');
  const percents =
    rest.filter(({ text }) => text === '%').length > 0 && !rest.some(({ kind }) => kind === 'equals');
  const classroom = percents || (closer === '.end_macro' && rest.every(({ kind }) => kind !== 'name'));
  const parameters = classroom
    ? (spell(rest).match(WORD) ?? []).map((word) => ({ name: word, required: true, rest: false, preset: '' }))
    : fieldsOf([name, ...withoutParentheses(rest)])
        .filter((field) => field.length > 0)
        .map((field) => parseParameter(heading, field));
  return { name: name.text, classroom, parameters, body };
}

function parseParameter(heading: Statement, field: readonly Token[]): Parameter {
  const qualifier = field[1]?.kind === 'colon' ? field[2]?.text : undefined;
  const [equals, ...preset] = field.slice(qualifier ? 3 : 1);
  const known = [undefined, 'req', 'vararg'].includes(qualifier);
  if (field[0].kind !== 'name' || !known || (equals && equals.kind !== 'equals')) {
    const hint = 'a parameter is written NAME, NAME=DEFAULT, NAME:req or NAME:vararg';
    throw new SourceError(
      spanOf(heading, field[0], field.at(-1)),
      `'${spell(field)}' is not a parameter`,
      hint,
    );
  }
  return {
    name: field[0].text,
    required: qualifier === 'req',
    rest: qualifier === 'vararg',
    preset: unquoted(preset),
  };
}

function withoutParentheses(tokens: readonly Token[]): readonly Token[] {
  if (tokens[0]?.kind !== 'open') return tokens;
  let depth = 0;
  const closing = tokens.findIndex(({ kind }) => {
    depth += Number(kind === 'open') - Number(kind === 'close');
    return depth === 0;
  });
  return closing === tokens.length - 1 ? tokens.slice(1, -1) : tokens;
}

/** In GNU's dialect, quotes around an argument only hold it together. */
export function unquoted(field: readonly Token[]): string {
  return field.length === 1 && field[0].kind === 'string' ? field[0].text.slice(1, -1) : spell(field);
}

export function argumentsOf({ classroom }: Macro, { tokens }: Statement): Token[][] {
  const inner = classroom ? withoutParentheses(tokens.slice(1)) : tokens.slice(1);
  // The comma keeps a first argument such as `-1` or `=` apart from the macro's name.
  return fieldsOf([tokens[0], { ...tokens[0], kind: 'comma' }, ...inner]).slice(inner.length > 0 ? 1 : 2);
}

/** The text that stands for each parameter in one call. */
export function bindArguments(macro: Macro, call: Statement): Map<string, string> {
  const { parameters } = macro;
  const values = new Map(parameters.map(({ name, preset }) => [name, preset]));
  const usage = `it is defined as: ${macro.name} ${parameters.map(({ name }) => name).join(', ')}`.trimEnd();
  let position = 0;
  for (const field of argumentsOf(macro, call)) {
    const parameter: Parameter | undefined = parameters[position];
    if (field[1]?.kind === 'equals') {
      if (!values.has(field[0].text)) {
        const hint = didYouMean(field[0].text, values.keys()) ?? usage;
        throw new SourceError(
          spanOf(call, field[0]),
          `'${macro.name}' has no parameter '${field[0].text}'`,
          hint,
        );
      }
      values.set(field[0].text, unquoted(field.slice(2)));
    } else if (field.length === 0) {
      position++;
    } else if (!parameter) {
      throw new SourceError(
        spanOf(call, field[0], call.tokens.at(-1)),
        `too many arguments for '${macro.name}'`,
        usage,
      );
    } else if (parameter.rest) {
      values.set(parameter.name, spell(call.tokens.slice(call.tokens.indexOf(field[0]))));
      break;
    } else {
      values.set(parameter.name, macro.classroom ? spell(field) : unquoted(field));
      position++;
    }
  }
  const missing = parameters.find(({ name, required }) => required && values.get(name) === '');
  if (missing)
    throw new SourceError(spanOf(call), `'${macro.name}' needs a value for '${missing.name}'`, usage);
  return values;
}

/** The statements of one call. `serial` numbers the calls, for `\@` and for private labels. */
export function expandMacro(run: Run, macro: Macro, call: Statement, serial: number): Statement[] {
  const values = bindArguments(macro, call);
  const origin: Origin = { kind: 'macro', name: macro.name, call: spanOf(call) };
  if (!macro.classroom) return substituteEscapes(run, macro.body, values.set('@', String(serial)), origin);
  for (const { tokens } of macro.body.filter(isLabel)) {
    if (tokens[0].kind === 'name') values.set(tokens[0].text, `.L${tokens[0].text}.${serial}`);
  }
  return substitute(run, macro.body, origin, WORD, (word) => values.get(word) ?? word);
}

/** Replaces each `\name` that has a value, and drops `\()`, which only ends a name. */
export function substituteEscapes(
  run: Run,
  body: readonly Statement[],
  values: ReadonlyMap<string, string>,
  origin: Origin,
): Statement[] {
  return substitute(run, body, origin, ESCAPE, (found) =>
    found === '\\()' ? '' : (values.get(found.slice(1)) ?? found),
  );
}

function substitute(
  run: Run,
  body: readonly Statement[],
  origin: Origin,
  pattern: RegExp,
  replace: (found: string) => string,
): Statement[] {
  run.countExpansion(body, 1, origin.call);
  return body.flatMap((statement) => {
    const span = spanOf(statement);
    const before = textOf(span);
    const after = before.replace(pattern, (found) => {
      const value = replace(found);
      run.countExpandedText(value.length, origin.call);
      return value;
    });
    if (after === before) return { ...statement, origin };
    const { path, content } = statement.text;
    // Keeping the indentation keeps the columns of diagnostics true to the macro's own text.
    const lead = content.slice(Math.max(0, span.start - 200), span.start);
    const indentation = lead.slice(lead.lastIndexOf('\n') + 1).replace(/[^\t]/g, ' ');
    return splitStatements({ path, content: indentation + after }, origin, statement.line);
  });
}

/** The name and the values of an `.irp` or an `.irpc`. */
export function parseIteration(heading: Statement, byCharacter: boolean): [name: string, values: string[]] {
  const [keyword, name, ...rest] = heading.tokens;
  if (name?.kind !== 'name') {
    throw new SourceError(spanOf(heading), `${keyword.text} needs a name`, `${keyword.text} NAME, VALUE...`);
  }
  const list = rest[0]?.kind === 'comma' ? rest.slice(1) : rest;
  const values = byCharacter
    ? [...splitAtSeparators(list).map(unquoted).join(',')]
    : fieldsOf([name, ...list]).map(unquoted);
  return [name.text, values.length > 0 ? values : ['']];
}
