/**
 * Macros in both dialects. GNU's name their arguments `\x`; those of RARS name them `%x`, may put
 * them in parentheses, and have labels of their own in each expansion.
 */
import { didYouMean, SourceError } from '../diagnostics';
import type { Run } from '../run';
import { spell, type Token } from '../syntax/lexer';
import { fieldsOf, splitAtSeparators } from '../syntax/separators';
import { isLabel, type Statement, spanOf } from '../syntax/statements';
import type { Block } from './blocks';
import { Template } from './template';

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
  readonly template: Template;
}

export function parseMacro(heading: Statement, { body, closer }: Block): Macro {
  const [, name, ...rest] = heading.tokens;
  if (name?.kind !== 'name')
    throw new SourceError(spanOf(heading), 'a macro needs a name', '.macro NAME PARAMETER...');
  const percents = rest.some(({ text }) => text === '%') && !rest.some(({ kind }) => kind === 'equals');
  const classroom = percents || (closer === '.end_macro' && rest.every(({ kind }) => kind !== 'name'));
  const parameters = classroom
    ? (spell(rest).match(/%?[^\s%(),]+/g) ?? []).map((word) => ({
        name: word,
        required: true,
        rest: false,
        preset: '',
      }))
    : fieldsOf([name, ...withoutParentheses(rest)])
        .filter((field) => field.length > 0)
        .map((field) => parseParameter(heading, field));
  return {
    name: name.text,
    classroom,
    parameters,
    template: new Template(body, classroom ? 'words' : 'escapes'),
  };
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
function bindArguments(macro: Macro, call: Statement): Map<string, string> {
  const { parameters } = macro;
  const values = new Map(parameters.map(({ name, preset }) => [name, preset]));
  let position = 0;
  for (const field of argumentsOf(macro, call)) {
    const parameter: Parameter | undefined = parameters[position];
    if (field[1]?.kind === 'equals') {
      if (!values.has(field[0].text)) {
        const hint = didYouMean(field[0].text, values.keys()) ?? usageOf(macro);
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
        usageOf(macro),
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
    throw new SourceError(
      spanOf(call),
      `'${macro.name}' needs a value for '${missing.name}'`,
      usageOf(macro),
    );
  return values;
}

function usageOf({ name, parameters }: Macro): string {
  return `it is defined as: ${name} ${parameters.map((parameter) => parameter.name).join(', ')}`.trimEnd();
}

/** The statements of one call. `serial` numbers the calls, for `\@` and for private labels. */
export function expandMacro(run: Run, macro: Macro, call: Statement, serial: number): Statement[] {
  const { name, classroom, template } = macro;
  const values = new Map<string, string>();
  for (const [parameter, value] of bindArguments(macro, call))
    values.set(classroom ? parameter : `\\${parameter}`, value);
  values.set('\\@', String(serial));
  for (const { tokens } of classroom ? template.body.filter(isLabel) : []) {
    if (tokens[0].kind === 'name') values.set(tokens[0].text, `.L${tokens[0].text}.${serial}`);
  }
  return template.fill(run, values, { kind: 'macro', name, call: spanOf(call) });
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
