/** The table of directives, and the few that belong to no family: messages and a compiler's notes. */
import { SourceError } from '../diagnostics';
import { stringText } from '../syntax/literals';
import { type Statement, spanOf } from '../syntax/statements';
import { DATA_DIRECTIVES } from './data';
import { insn } from './insn';
import type { Directive } from './operands';
import { SECTION_DIRECTIVES } from './sections';
import { SPACE_DIRECTIVES } from './space';
import { SYMBOL_DIRECTIVES } from './symbols';

/** These steer relaxation, dynamic linking, stack unwinding or GNU's listing, none of which is done here. */
const IGNORED =
  /^\.(cfi_\w+|option|attribute|gnu_attribute|ident|line|extern|hidden|protected|internal|variant_cc|addrsig(_sym)?|func|endfunc|loc_mark_labels|list|nolist|title|sbttl|psize|eject|noaltmacro)$/;

export function isIgnoredDirective(keyword: string): boolean {
  return IGNORED.test(keyword);
}

function messageOf({ tokens }: Statement): string {
  return tokens[1]?.kind === 'string' ? stringText(tokens[1]) : `${tokens[0].text} was reached`;
}

const fail: Directive = (_, statement) => {
  throw new SourceError(spanOf(statement), messageOf(statement));
};

const warn: Directive = (unit, statement) =>
  unit.run.diagnostics.warn(spanOf(statement), messageOf(statement));

/** `.file NUMBER ["FOLDER"] "NAME"`. Without a number it only names the source, which changes nothing. */
const file: Directive = (unit, { tokens }) => {
  const name = tokens.findLast(({ kind }) => kind === 'string');
  if (name && tokens[1].kind === 'number') unit.compiledFiles.set(Number(tokens[1].text), stringText(name));
};

const location: Directive = (unit, statement) => {
  const [number, line] = statement.tokens.slice(1, 3).map(({ text }) => Number(text));
  const name = unit.compiledFiles.get(number);
  if (name === undefined || !Number.isSafeInteger(line)) {
    throw new SourceError(
      spanOf(statement),
      '.loc needs the number of a .file, and a line',
      'write: .loc FILE LINE',
    );
  }
  unit.compiledPosition = { file: name, line };
};

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map(
  Object.entries({
    ...DATA_DIRECTIVES,
    ...SPACE_DIRECTIVES,
    ...SECTION_DIRECTIVES,
    ...SYMBOL_DIRECTIVES,
    '.insn': insn,
    '.error': fail,
    '.err': fail,
    '.warning': warn,
    '.print': warn,
    '.file': file,
    '.loc': location,
  }),
);
