/** Every way to write an instruction, by its name: the CPU's table, aliases and pseudo-instructions. */
import { type Fields, FORMATS } from '../../cpu/isa/formats';
import { INSTRUCTIONS, type InstructionSpec } from '../../cpu/isa/instructions';
import { ORDERING_SHIFT, ORDERINGS, OTHER_ALIASES, PREFERRED_ALIASES } from './aliases';
import { emitInstruction, specOf } from './emit';
import type { Kind } from './operands';
import { type Form, PSEUDO_FORMS } from './pseudo';

function single(name: string, kinds: readonly Kind[], spec: InstructionSpec, fixed?: Partial<Fields>): Form {
  return {
    name,
    operands: kinds,
    emit: (unit, operands, span) => emitInstruction(unit, spec, kinds, operands, fixed, span),
  };
}

function machineForms(spec: InstructionSpec): Form[] {
  const endings = spec.extension === 'A' ? ORDERINGS : [''];
  return endings.map((ending, bits) =>
    single(spec.mnemonic + ending, FORMATS[spec.format].operands, {
      ...spec,
      match: spec.match | (bits << ORDERING_SHIFT),
    }),
  );
}

function byName(forms: readonly Form[]): Map<string, Form[]> {
  const table = new Map<string, Form[]>();
  for (const form of forms) table.set(form.name, [...(table.get(form.name) ?? []), form]);
  return table;
}

/** The first form that fits is taken. The one-instruction `li` is left to the disassembler. */
export const FORMS: ReadonlyMap<string, readonly Form[]> = byName([
  ...INSTRUCTIONS.flatMap(machineForms),
  single('fence.tso', [], { ...specOf('fence'), match: 0x8330000f }),
  ...PSEUDO_FORMS,
  ...[...PREFERRED_ALIASES, ...OTHER_ALIASES]
    .filter(([name]) => name !== 'li')
    .map(([name, kinds, real, fixed]) => single(name, kinds, specOf(real), fixed)),
]);
