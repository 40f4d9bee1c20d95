/** Command-line options in the manner of getopt_long. One table gives both the parser and the help text. */
import { UsageError } from './errors';

/**
 * Each key spells an option as help shows it: `-q`, `-n, --lines N` or `--sort KEY`. A final word
 * means that the option takes a value. The option is known by its first spelling, without dashes.
 */
export type OptionTable = Readonly<Record<string, string>>;

interface OptionSpec {
  readonly key: string;
  readonly spellings: readonly string[];
  readonly takesValue: boolean;
}

export class Arguments {
  /** The options in the order given. */
  readonly given: { readonly key: string; readonly value: string }[] = [];
  readonly operands: string[] = [];

  /** Whether any of these options was given. */
  has(...keys: string[]): boolean {
    return this.given.some(({ key }) => keys.includes(key));
  }

  values(key: string): string[] {
    return this.given.filter((option) => option.key === key).map(({ value }) => value);
  }

  value(key: string): string | undefined {
    return this.values(key).at(-1);
  }

  /** The items of an option that takes a list, such as `-p 1,2 -p 3`. */
  list(key: string): string[] {
    return this.values(key).flatMap((value) => value.match(/[^,\s]+/g) ?? []);
  }
}

function readTable(table: OptionTable): OptionSpec[] {
  return Object.keys(table).map((entry) => {
    const words = entry.split(/,? /);
    const spellings = words.filter((word) => word.startsWith('-'));
    return { key: spellings[0].replace(/^-+/, ''), spellings, takesValue: spellings.length < words.length };
  });
}

function takeLongOption(word: string, rest: string[], specs: readonly OptionSpec[], result: Arguments): void {
  const [name, attached] = word.split(/=(.*)/s);
  const abbreviated = specs.filter(({ spellings }) => spellings.some((full) => full.startsWith(name)));
  const spec =
    abbreviated.length === 1 ? abbreviated[0] : specs.find(({ spellings }) => spellings.includes(name));
  if (!spec) throw new UsageError(`unrecognized option '${word}'`);
  if (!spec.takesValue && attached !== undefined)
    throw new UsageError(`option '${name}' doesn't allow an argument`);
  const value = spec.takesValue ? (attached ?? rest.shift()) : '';
  if (value === undefined) throw new UsageError(`option '${name}' requires an argument`);
  result.given.push({ key: spec.key, value });
}

function takeShortOptions(
  word: string,
  rest: string[],
  specs: readonly OptionSpec[],
  result: Arguments,
): void {
  for (let index = 1; index < word.length; index++) {
    const letter = word[index];
    const spec = specs.find(({ spellings }) => spellings.includes(`-${letter}`));
    if (!spec) throw new UsageError(`invalid option -- '${letter}'`);
    const value = spec.takesValue ? word.slice(index + 1) || rest.shift() : '';
    if (value === undefined) throw new UsageError(`option requires an argument -- '${letter}'`);
    result.given.push({ key: spec.key, value });
    if (spec.takesValue) return;
  }
}

/** With `optionsFirst`, the first operand ends the options, as it must when it names another command. */
export function parseArguments(
  words: readonly string[],
  table: OptionTable,
  optionsFirst = false,
): Arguments {
  const specs = readTable(table);
  const result = new Arguments();
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined && word !== '--'; word = rest.shift()) {
    if (word.startsWith('--')) takeLongOption(word, rest, specs, result);
    else if (/^-./.test(word)) takeShortOptions(word, rest, specs, result);
    else {
      result.operands.push(word);
      if (optionsFirst) break;
    }
  }
  for (const word of rest) result.operands.push(word);
  return result;
}

/** Is given the operands that a command has no use for. */
export function refuseExtra([extra]: readonly string[]): void {
  if (extra !== undefined) throw new UsageError(`extra operand '${extra}'`);
}

/** Two aligned columns, indented, for help texts. */
export function describeTable(rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, meaning]) => `  ${name.padEnd(width)}  ${meaning}`);
}

/** Words on indented lines that fit in 80 columns. */
export function wrapWords(words: readonly string[]): string[] {
  return (words.join(' ').match(/\S.{0,75}(?= |$)/g) ?? []).map((line) => `  ${line}`);
}

/** A synopsis with the options listed under it. */
export function describeUsage(synopsis: string, table: OptionTable = {}): string {
  return [synopsis, ...describeTable(Object.entries(table))].join('\n');
}

/** What `--help` and `help NAME` print. */
export function helpText(topic: { name: string; summary: string; usage: string }): string {
  return `${topic.name}: ${topic.summary}\nUsage: ${topic.usage}\n`;
}
