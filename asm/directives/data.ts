/** Directives that lay down values: integers, floating-point numbers, strings and files. */
import { SourceError } from '../diagnostics';
import { integerBytes, leb128 } from '../elf/bytes';
import { bind, numberNow } from '../object/bind';
import { earlyNumber } from '../object/expression';
import type { Stretch } from '../object/section';
import type { Unit } from '../object/unit';
import { spell } from '../syntax/lexer';
import { stringBytes, unsignedValue } from '../syntax/literals';
import { type Operand, parseOperands, partOf, soleToken, spanOfOperand } from '../syntax/parser';
import { fieldsOf, isClingingSign } from '../syntax/separators';
import { type Span, spanOf } from '../syntax/statements';
import { type Directive, expectOperands, optionalNumber, stringOf, stringToken } from './operands';
import { emitRepeated } from './space';

function integers(size: number): Directive {
  return (unit, statement) => {
    if (unit.section.flags.executable) unit.beginLine(statement);
    for (const operand of parseOperands(statement)) {
      unit.run.diagnostics.attempt(() => emitInteger(unit, operand, size));
    }
  };
}

function emitInteger(unit: Unit, operand: Operand, size: number): void {
  const { node } = operand;
  const span = spanOfOperand(operand);
  const string = size === 1 && soleToken(operand, 'string');
  // Expressions have 64 bits, so only a plain number can fill an `.octa`.
  const wide = size > 8 && soleToken(operand, 'number');
  if (string) {
    unit.emit(stringBytes(string), span);
  } else if (wide) {
    unit.emit(fitted(unsignedValue(operand.statement, wide, 128), size, span), span);
  } else if (node.kind === 'repeated') {
    const bytes = fitted(BigInt(numberNow(unit, partOf(operand, node.value))), size, span);
    emitRepeated(unit, bytes, numberNow(unit, partOf(operand, node.count)), span);
  } else {
    warnOfSubtraction(unit, operand);
    const expression = bind(unit, operand);
    const known = earlyNumber(expression);
    if (known !== undefined) unit.emit(fitted(known, size, span), span);
    else {
      unit.emitLater(size, span, (evaluator) => {
        const value = evaluator.evaluate(expression);
        return value && fitted(value.number, size, span);
      });
    }
  }
}

/** `.word 3 -4` is one value in GNU as and two in RARS. */
function warnOfSubtraction(unit: Unit, operand: Operand): void {
  const { node, tokens } = operand;
  if (node.kind !== 'binary' || !isClingingSign(tokens, node.left.last + 1)) return;
  if (tokens[node.left.last].kind !== 'number' || tokens[node.right.first].kind !== 'number') return;
  const hint = 'put commas between separate values, or spaces on both sides of the sign';
  unit.run.diagnostics.warn(spanOfOperand(operand), 'this is read as arithmetic, giving one value', hint);
}

/** Signed and unsigned values both fit; so does the complement of an unsigned one, such as `~0x80`. */
function fitted(value: bigint, size: number, span: Span): number[] {
  const excess = value >> BigInt(8 * size);
  if (excess === 0n || excess === -1n) return integerBytes(value, size);
  const wider = size < 4 && value >> 32n === 0n ? '.word' : '.dword';
  throw new SourceError(span, `${value} does not fit in ${8 * size} bits`, `use ${wider}, or mask it with &`);
}

function variableLength(signed: boolean): Directive {
  return (unit, statement) => {
    for (const operand of parseOperands(statement)) {
      const span = spanOfOperand(operand);
      const expression = bind(unit, operand);
      const known = earlyNumber(expression);
      const stretch: Stretch = {
        span,
        padding: false,
        size: 1,
        measure: (evaluator) => stretch.resolve(evaluator, 0)?.length ?? stretch.size,
        resolve: (evaluator) => leb128(evaluator.evaluate(expression)?.number ?? 0n, signed, stretch.size),
      };
      if (known === undefined) unit.emitStretch(stretch);
      else unit.emit(leb128(known, signed), span);
    }
  };
}

function floats(size: 4 | 8): Directive {
  return (unit, statement) => {
    for (const field of fieldsOf(statement.tokens).filter((tokens) => tokens.length > 0)) {
      const span = spanOf(statement, field[0], field.at(-1));
      const text = spell(field)
        .replace(/^0[fd]/i, '')
        .replace(/inf(inity)?$/i, 'Infinity');
      const value = /^[-+]?0[xb]/i.test(text) ? Number.NaN : Number(text);
      if (Number.isNaN(value) && !/^nan$/i.test(text)) {
        throw new SourceError(
          span,
          `'${spell(field)}' is not a decimal number`,
          'write it like 1.5 or -2e10',
        );
      }
      const view = new DataView(new ArrayBuffer(size));
      if (size === 4) view.setFloat32(0, value, true);
      else view.setFloat64(0, value, true);
      unit.emit(new Uint8Array(view.buffer), span);
    }
  };
}

/** Strings with no comma between them are one string. `width` is the size of each character. */
function strings(terminated: boolean, width = 1): Directive {
  return (unit, statement) => {
    for (const operand of parseOperands(statement)) {
      const span = spanOfOperand(operand);
      const bytes = stringBytes(stringToken(operand));
      const wide = new Uint8Array(bytes.length * width);
      for (let index = 0; index < bytes.length; index++) wide[index * width] = bytes[index];
      unit.emit(wide, span);
      const continues = operand.tokens[operand.node.last + 1]?.kind === 'gap';
      if (terminated && !continues) unit.emitZeros(width, span);
    }
  };
}

const includeBinary: Directive = (unit, statement) => {
  const [name, skipped, counted] = expectOperands(statement, '"FILE"[, SKIP[, COUNT]]');
  const span = spanOf(statement);
  const { content } = unit.findFile(stringOf(name), span);
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const start = optionalNumber(unit, skipped) ?? 0;
  const end = start + (optionalNumber(unit, counted) ?? bytes.length - start);
  if (start < 0 || end < start || end > bytes.length) {
    throw new SourceError(span, `this range is outside the file, which has ${bytes.length} bytes`);
  }
  unit.emit(bytes.subarray(start, end), span);
};

/** Directives that take any number of values. */
export const LIST_DIRECTIVES: ReadonlyMap<string, Directive> = new Map(
  (
    [
      ['.byte .dc.b', integers(1)],
      ['.half .short .hword .2byte .dc.w', integers(2)],
      ['.word .long .int .4byte .dc.l .dc.a', integers(4)],
      ['.dword .quad .8byte', integers(8)],
      ['.octa', integers(16)],
      ['.uleb128', variableLength(false)],
      ['.sleb128', variableLength(true)],
      ['.float .single', floats(4)],
      ['.double', floats(8)],
      ['.ascii', strings(false)],
      ['.string .asciz .asciiz .string8', strings(true)],
      ['.string16', strings(true, 2)],
      ['.string32', strings(true, 4)],
    ] as const
  ).flatMap(([names, directive]) => names.split(' ').map((name) => [name, directive] as const)),
);

export const DATA_DIRECTIVES: Readonly<Record<string, Directive>> = {
  ...Object.fromEntries(LIST_DIRECTIVES),
  '.incbin': includeBinary,
};
