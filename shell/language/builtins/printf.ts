/** `echo` and `printf`. */

import { UsageError } from '../../libc/errors';
import { echoText, interpretEchoEscapes, interpretEscapes } from '../../libc/escapes';
import { print } from '../../libc/io';
import { parseArguments } from '../../libc/options';
import { parseInteger } from '../expand/arithmetic';
import { assignVariable } from '../expand/parameters';
import { checkLength } from '../limits';
import { backslashQuote } from '../quoting';
import { complain } from '../state';
import type { Builtin } from './builtin';
import { requireName } from './settings';

const DIRECTIVE = /%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?[hlLjzt]*(.?)|[^%]+/gs;
const RADIX: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };
const MOST_DECIMALS = 100;
/** From here on toFixed writes an exponent. Such a number has no fraction. */
const LEAST_WITH_EXPONENT = 1e21;

interface Directive {
  readonly flags: string;
  readonly width: number;
  readonly precision?: number;
  readonly conversion: string;
}

function pad({ flags, width }: Directive, body: string, sign = '', allowsZeros = false): string {
  checkLength(Math.abs(width));
  if (flags.includes('-') || width < 0) return (sign + body).padEnd(Math.abs(width));
  return allowsZeros && flags.includes('0')
    ? sign + body.padStart(width - sign.length, '0')
    : (sign + body).padStart(width);
}

function signOf(isNegative: boolean, flags: string): string {
  return isNegative ? '-' : (['+', ' '].find((flag) => flags.includes(flag)) ?? '');
}

function formatInteger(directive: Directive, value: bigint): string {
  const { flags, precision, conversion } = directive;
  checkLength(precision ?? 0);
  const isSigned = 'di'.includes(conversion);
  const magnitude = isSigned ? (value < 0n ? -value : value) : BigInt.asUintN(64, value);
  const digits = magnitude.toString(RADIX[conversion]).padStart(precision ?? 0, '0');
  const radixMark =
    flags.includes('#') && value !== 0n ? { o: '0', x: '0x', X: '0x' }[conversion] : undefined;
  const text = pad(
    directive,
    digits,
    isSigned ? signOf(value < 0n, flags) : radixMark,
    precision === undefined,
  );
  return conversion === 'X' ? text.toUpperCase() : text;
}

/** C rounds an exact tie to the even digit, where toFixed rounds it up. */
function fixed(value: number, decimals: number): string {
  if (value >= LEAST_WITH_EXPONENT) return BigInt(value) + (0).toFixed(decimals).slice(1);
  const exact = value.toFixed(MOST_DECIMALS);
  const cut = exact.indexOf('.') + 1 + decimals;
  const kept = exact.slice(0, cut).replace(/\.$/, '');
  return /^50*$/.test(exact.slice(cut)) && /[02468]$/.test(kept) ? kept : value.toFixed(decimals);
}

function exponential(value: number, decimals: number): string {
  return value.toExponential(decimals).replace(/(?<=e[-+])\d$/, '0$&');
}

function shortest(value: number, digits: number): string {
  const exponent = Number(value.toExponential(digits - 1).split('e')[1]);
  const text =
    exponent < -4 || exponent >= digits
      ? exponential(value, digits - 1)
      : fixed(value, Math.min(digits - 1 - exponent, MOST_DECIMALS));
  return text.replace(/(\.\d*?)0*(?=e|$)/, '$1').replace(/\.(?=e|$)/, '');
}

function formatReal(directive: Directive, value: number): string {
  const { flags, conversion } = directive;
  const precision = Math.min(directive.precision ?? 6, MOST_DECIMALS);
  const magnitude = Math.abs(value);
  const style = conversion.toLowerCase();
  const body =
    style === 'g'
      ? shortest(magnitude, precision || 1)
      : (style === 'e' ? exponential : fixed)(magnitude, precision);
  return pad(directive, style === conversion ? body : body.toUpperCase(), signOf(value < 0, flags), true);
}

/** Applies the format again and again, until the arguments run out. */
class Formatter {
  output = '';
  readonly complaints: string[] = [];
  private used = 0;
  private isStopped = false;

  constructor(
    format: string,
    private readonly args: readonly string[],
  ) {
    do this.applyOnce(format);
    while (this.used > 0 && this.used < args.length && !this.isStopped);
  }

  private applyOnce(format: string): void {
    for (const [text, flags, width, precision, conversion] of format.matchAll(DIRECTIVE)) {
      if (this.isStopped) return;
      this.output +=
        conversion === undefined
          ? interpretEscapes(text)
          : this.convert({
              flags,
              width: this.size(width),
              precision: this.precision(precision),
              conversion,
            });
    }
  }

  private size(text: string): number {
    return Number(text === '*' ? this.nextInteger() : text);
  }

  /** A negative one, which only `*` can give, counts as none. */
  private precision(text: string | undefined): number | undefined {
    const size = text === undefined ? -1 : this.size(text);
    return size < 0 ? undefined : size;
  }

  private next(): string {
    return this.args[this.used++] ?? '';
  }

  private nextInteger(): bigint {
    const text = this.next().trim();
    if (/^['"]/.test(text)) return BigInt(text.codePointAt(1) ?? 0);
    const magnitude = text === '' ? 0n : parseInteger(text.replace(/^[-+]/, ''));
    if (magnitude !== undefined) return text.startsWith('-') ? -magnitude : magnitude;
    this.complaints.push(`${text}: invalid number`);
    return BigInt(/^-?\d+/.exec(text)?.[0] ?? 0);
  }

  private nextReal(): number {
    const text = this.next();
    if (Number.isFinite(Number(text))) return Number(text);
    this.complaints.push(`${text}: invalid number`);
    return 0;
  }

  private convert(directive: Directive): string {
    const { conversion, precision } = directive;
    if (conversion === '%') return '%';
    if (conversion in RADIX) return formatInteger(directive, this.nextInteger());
    if (/[efg]/i.test(conversion)) return formatReal(directive, this.nextReal());
    if (conversion === 's') return pad(directive, this.next().slice(0, precision));
    if (conversion === 'c') return pad(directive, this.next().slice(0, 1));
    if (conversion === 'q') return pad(directive, backslashQuote(this.next()));
    if (conversion === 'b') {
      const { text, stops } = interpretEchoEscapes(this.next());
      this.isStopped = stops;
      return pad(directive, text.slice(0, precision));
    }
    this.complaints.push(
      conversion ? `\`${conversion}': invalid format character` : "`%': missing format character",
    );
    this.isStopped = true;
    return '';
  }
}

export const PRINTING_BUILTINS: readonly Builtin[] = [
  {
    name: 'echo',
    summary: 'print the arguments',
    usage: 'echo [-n] [-e] [ARG...]\n  -n  leave out the final newline\n  -e  interpret backslash escapes',
    ignoresHelp: true,
    *run(_shell, args) {
      yield* print(echoText(args));
      return 0;
    },
  },
  {
    name: 'printf',
    summary: "print the arguments in a format like C's",
    usage: 'printf [-v NAME] FORMAT [ARG...]\n  -v NAME  store the text in a variable',
    *run(shell, args) {
      const parsed = parseArguments(args, { '-v NAME': '' }, true);
      const [format, ...values] = parsed.operands;
      const variable = parsed.value('v');
      if (format === undefined) throw new UsageError('a format is required');
      const { output, complaints } = new Formatter(format, values);
      for (const complaint of complaints) yield* complain(shell, `printf: ${complaint}`);
      if (variable === undefined) yield* print(output);
      else {
        requireName(variable);
        yield* assignVariable(shell, variable, output);
      }
      return Number(complaints.length > 0);
    },
  },
];
