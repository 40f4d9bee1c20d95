/** Numbers as spreadsheets and people write them, read without rounding. */
import { greatestCommonDivisor } from '../../../kernel/sched/textbook/planner';
import { ExerciseError, quoted } from '../errors';

/** In lowest terms. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export type Mark = '.' | ',';

/** What `1.250` and `1,250` are in a file: a mark is decimal, separates thousands, or could be either. */
export type Notation = Readonly<Record<Mark, 'decimal' | 'thousands' | 'unknown'>>;

const PLAIN: Notation = { '.': 'decimal', ',': 'unknown' };

export function fraction(numerator: bigint | number, denominator = 1n): Fraction {
  const top = BigInt(numerator);
  const common = greatestCommonDivisor(top < 0n ? -top : top, denominator);
  return { numerator: top / common, denominator: denominator / common };
}

export function toNumber({ numerator, denominator }: Fraction): number {
  return Number(numerator) / Number(denominator);
}

export function plus(a: Fraction, b: Fraction, sign = 1n): Fraction {
  return fraction(
    a.numerator * b.denominator + sign * b.numerator * a.denominator,
    a.denominator * b.denominator,
  );
}

const EITHER_WAY = /^[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^([1-9]\d{0,2}([.,'’_\u00a0\u2009\u202f ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;
const DECIMAL = /^(\d*)(?:[.,](\d*))?(?:e([-+]?\d{1,2}))?$/i;

/** The mark that a number shows to be decimal, if it shows one. */
export function decimalMarkIn(text: string): Mark | undefined {
  return EITHER_WAY.test(text) ? undefined : (/^\d*([.,])\d+$/.exec(text)?.[1] as Mark | undefined);
}

export function readNumber(written: string, notation = PLAIN): Fraction {
  const narrow = written.replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));
  const [, sign, text] = /^([-+−]?)\s*(.*)$/s.exec(narrow.trim()) ?? [];
  const size = readUnsigned(text, notation);
  if (!size) throw new ExerciseError(`${quoted(written)} is not a number${adviceFor(text)}`);
  return sign === '-' || sign === '−' ? fraction(-size.numerator, size.denominator) : size;
}

function readUnsigned(text: string, notation: Notation): Fraction | undefined {
  const mark = EITHER_WAY.exec(text)?.[1] as Mark | undefined;
  if (mark && notation[mark] === 'unknown') {
    const [whole, decimal] = [text.replace(mark, ''), Number(text.replace(mark, '.'))];
    throw new ExerciseError(
      `${quoted(text)} could be ${whole} or ${decimal}; write it another way, or give --decimal point or --decimal comma`,
    );
  }
  const grouped = mark && notation[mark] === 'decimal' ? null : GROUPED.exec(text);
  if (grouped) return fromDigits(grouped[1].replace(/\D/g, ''), grouped[3]);
  const ratio = /^(\d+)\/([1-9]\d*)$/.exec(text);
  if (ratio) return fraction(BigInt(ratio[1]), BigInt(ratio[2]));
  const decimal = /^[.,]?\d/.test(text) ? DECIMAL.exec(text) : null;
  return decimal ? fromDigits(decimal[1], decimal[2], Number(decimal[3] ?? 0)) : undefined;
}

function fromDigits(whole: string, decimals = '', exponent = 0): Fraction {
  const shift = exponent - decimals.length;
  return fraction(
    BigInt(whole + decimals) * 10n ** BigInt(Math.max(0, shift)),
    10n ** BigInt(Math.max(0, -shift)),
  );
}

function adviceFor(text: string): string {
  if (/^[\d.,]+\s*\p{L}+$/u.test(text)) return '; leave the unit out, and give every time in the same one';
  if (/^[\d.,]+(\s+[\d.,]+)+$/.test(text)) return "; a list of CPU and I/O times goes under 'bursts'";
  return text.startsWith('=') ? '; save the values, not the formulas' : '';
}
