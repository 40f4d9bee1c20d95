/** sort: orders lines, as the C locale does. */
import type { Hosted } from '../../kernel/hosted/program';
import { decode } from '../libc/bytes';
import { Failure } from '../libc/errors';
import { printLines, readAll, splitLines } from '../libc/io';
import type { Arguments } from '../libc/options';
import { compareText } from '../libc/patterns';
import { defineCommand } from './command';
import { forEachInput } from './inputs';

type Comparison = (left: string, right: string) => number;

/** Without a separator, a field takes in the blanks before it. */
function selectFields(
  line: string,
  first: number,
  last: number | undefined,
  separator: string | undefined,
): string {
  const fields = separator === undefined ? (line.match(/\s*\S+/g) ?? []) : line.split(separator);
  return fields.slice(first - 1, last).join(separator ?? '');
}

function leadingNumber(text: string): number {
  return Number(/^\s*(-?(\d+\.?\d*|\.\d+))/.exec(text)?.[1] ?? 0);
}

/** A key with no letters of its own takes those of the whole command. */
function keyComparison(key: string, args: Arguments): Comparison {
  const match = /^([1-9]\d*)([bfnr]*)(?:,([1-9]\d*)([bfnr]*))?$/.exec(key);
  if (!match)
    throw new Failure(`invalid field specification '${key}': use FIELD[,FIELD] and the letters b, f, n, r`);
  const [, first, firstLetters, last, lastLetters = ''] = match;
  const letters = firstLetters + lastLetters || args.given.map((option) => option.key).join('');
  const separator = args.value('t');
  const extract = (line: string): string => {
    const text =
      key === '1' ? line : selectFields(line, Number(first), last ? Number(last) : undefined, separator);
    const trimmed = letters.includes('b') ? text.trimStart() : text;
    return letters.includes('f') ? trimmed.toUpperCase() : trimmed;
  };
  const compare: Comparison = letters.includes('n')
    ? (left, right) => leadingNumber(left) - leadingNumber(right)
    : compareText;
  return (left, right) => compare(extract(left), extract(right)) * (letters.includes('r') ? -1 : 1);
}

export const SORT = defineCommand({
  name: 'sort',
  summary: 'sort lines',
  synopsis: 'sort [OPTION...] [FILE...]',
  options: {
    '-n, --numeric-sort': 'compare numbers',
    '-r, --reverse': 'put the greatest first',
    '-f, --ignore-case': 'treat both cases alike',
    '-b, --ignore-leading-blanks': 'skip blanks at the start of a key',
    '-k, --key FIRST[,LAST]': 'compare these fields, as in -k2,2n',
    '-t, --field-separator CHAR': 'split fields here, not at blanks',
    '-s, --stable': 'keep lines with equal keys in their order',
    '-u, --unique': 'keep only the first of lines with equal keys',
  },
  failureStatus: 2,
  *run(args) {
    const keys = (args.has('k') ? args.values('k') : ['1']).map((key) => keyComparison(key, args));
    const byKeys: Comparison = (left, right) => keys.reduce((order, key) => order || key(left, right), 0);
    const lastResort = args.has('s', 'u') ? 0 : args.has('r') ? -1 : 1;
    const files: string[][] = [];
    function* gather(fd: number): Hosted<void> {
      files.push(splitLines(decode(yield* readAll(fd))));
    }
    if ((yield* forEachInput('sort', args.operands, gather, (path) => `cannot read: ${path}`)) !== 0)
      return 2;
    const lines = files
      .flat()
      .sort((left, right) => byKeys(left, right) || lastResort * compareText(left, right));
    yield* printLines(
      lines.filter((line, index) => !args.has('u') || index === 0 || byKeys(lines[index - 1], line) !== 0),
    );
    return 0;
  },
});
