/** grep: prints the lines that match a pattern. */
import { Permission } from '../../kernel/abi/flags';
import type { Hosted } from '../../kernel/hosted/program';
import { Failure, UsageError } from '../libc/errors';
import { isAccessible } from '../libc/files';
import { LineReader, print, printLines } from '../libc/io';
import type { Arguments } from '../libc/options';
import { UserRegex } from '../libc/patience';
import { escapeRegex, translateRegex } from '../libc/patterns';
import { defineCommand } from './command';
import { forEachInput } from './inputs';

/** Patterns that are joined into one have their groups numbered together. */
function joinSources(sources: readonly string[]): string {
  let groups = 0;
  const renumbered = sources.map((source) => {
    const earlier = groups;
    groups += (new RegExp(`|${source}`, 'u').exec('')?.length ?? 1) - 1;
    return source.replace(/\\(.)/gs, (whole, digit: string) =>
      /[1-9]/.test(digit) ? `\\${earlier + Number(digit)}` : whole,
    );
  });
  return renumbered.join('|');
}

function compile(patterns: readonly string[], args: Arguments): RegExp {
  const sources = patterns
    .flatMap((pattern) => pattern.split('\n'))
    .map((pattern) =>
      args.has('F') ? escapeRegex(pattern) : translateRegex(pattern, args.has('E') ? 'extended' : 'basic'),
    );
  const [before, after] = args.has('x') ? ['^', '$'] : args.has('w') ? ['(?<!\\w)', '(?!\\w)'] : ['', ''];
  return new UserRegex(`${before}(?:${joinSources(sources)})${after}`, args.has('i') ? 'gisu' : 'gsu');
}

function countOption(args: Arguments, key: string): number | undefined {
  const text = args.value(key);
  if (text !== undefined && !/^\d+$/.test(text))
    throw new Failure(`${text}: invalid ${key === 'm' ? 'max count' : 'context length argument'}`);
  return text === undefined ? undefined : Number(text);
}

/** The search of one file. It is fed a line at a time, and answers with what to print. */
class Search {
  matches = 0;
  private lineNumber = 0;
  private lastPrinted: number | undefined;
  private owedAfter = 0;
  private recent: string[] = [];
  private readonly limit: number;
  private readonly before: number;
  private readonly after: number;

  constructor(
    private readonly regex: RegExp,
    private readonly args: Arguments,
    private readonly label: string | undefined,
    /** An earlier file has had a match. */
    private readonly followsOutput: boolean,
  ) {
    this.limit = Math.min(args.has('q', 'l') ? 1 : Infinity, countOption(args, 'm') ?? Infinity);
    this.before = countOption(args, 'B') ?? countOption(args, 'C') ?? 0;
    this.after = countOption(args, 'A') ?? countOption(args, 'C') ?? 0;
  }

  get isFinished(): boolean {
    return this.matches >= this.limit && this.owedAfter === 0;
  }

  feed(line: string): string[] {
    this.lineNumber++;
    if (this.matches < this.limit && line.search(this.regex) >= 0 !== this.args.has('v'))
      return this.select(line);
    if (this.owedAfter === 0) {
      if (this.before > 0) this.recent = [...this.recent, line].slice(-this.before);
      return [];
    }
    this.owedAfter--;
    return [this.format(line, '-', this.lineNumber)];
  }

  private select(line: string): string[] {
    this.matches++;
    if (this.args.has('q', 'l', 'c')) return [];
    if (this.args.has('o'))
      return (line.match(this.regex) ?? [])
        .filter(Boolean)
        .map((text) => this.format(text, ':', this.lineNumber));
    const first = this.lineNumber - this.recent.length;
    const isApart = this.lastPrinted === undefined ? this.followsOutput : first > this.lastPrinted + 1;
    const hasGap = isApart && this.args.has('A', 'B', 'C');
    const context = this.recent.splice(0).map((text, index) => this.format(text, '-', first + index));
    this.owedAfter = this.after;
    return [...(hasGap ? ['--'] : []), ...context, this.format(line, ':', this.lineNumber)];
  }

  private format(text: string, separator: string, lineNumber: number): string {
    this.lastPrinted = lineNumber;
    return [this.label ?? [], this.args.has('n') ? lineNumber : [], text].flat().join(separator);
  }
}

function* searchFile(fd: number, search: Search): Hosted<void> {
  const reader = new LineReader(fd);
  while (!search.isFinished) {
    const lines = yield* reader.next();
    if (lines.length === 0) return;
    yield* printLines(lines.flatMap((line) => search.feed(line.replace(/\n$/, ''))));
  }
}

export const GREP = defineCommand({
  name: 'grep',
  summary: 'print the lines that match a pattern',
  synopsis: 'grep [OPTION...] PATTERN [FILE...]',
  options: {
    '-E, --extended-regexp': 'PATTERN is an extended regular expression',
    '-F, --fixed-strings': 'PATTERN is plain text',
    '-e, --regexp PATTERN': 'one of several patterns',
    '-i, --ignore-case': 'match either case',
    '-w, --word-regexp': 'match whole words',
    '-x, --line-regexp': 'match whole lines',
    '-v, --invert-match': 'select the lines that do not match',
    '-m, --max-count N': 'stop after N lines',
    '-c, --count': 'print only how many lines',
    '-l, --files-with-matches': 'print only the names of files',
    '-o, --only-matching': 'print only the matching parts',
    '-q, --quiet': 'print nothing',
    '-s, --no-messages': 'say nothing of missing files',
    '-n, --line-number': 'print line numbers',
    '-H, --with-filename': 'always print file names',
    '-h, --no-filename': 'never print file names',
    '-A, --after-context N': 'print N lines after each match',
    '-B, --before-context N': 'print N lines before each match',
    '-C, --context N': 'print N lines on both sides',
  },
  notes: 'The status is 0 if a line was selected, 1 if none was, and 2 after an error.',
  failureStatus: 2,
  *run(args) {
    const patterns = args.has('e') ? args.values('e') : args.operands.slice(0, 1);
    const named = args.operands.slice(args.has('e') ? 0 : 1);
    if (patterns.length === 0) throw new UsageError('a pattern is required');
    const regex = compile(patterns, args);
    const showsNames = args.has('H') || (named.length > 1 && !args.has('h'));
    let hasMatched = false;
    let hasFailed = false;
    for (const path of named.length > 0 ? named : ['-']) {
      const label = path === '-' ? '(standard input)' : path;
      const search: Search = new Search(regex, args, showsNames ? label : undefined, hasMatched);
      const isSkipped = args.has('s') && path !== '-' && !(yield* isAccessible(path, Permission.R_OK));
      const failed = isSkipped || (yield* forEachInput('grep', [path], (fd) => searchFile(fd, search))) !== 0;
      hasMatched ||= search.matches > 0;
      hasFailed ||= failed;
      if (args.has('q') && hasMatched) return 0;
      if (failed || args.has('q')) continue;
      if (args.has('l')) yield* print(search.matches > 0 ? `${label}\n` : '');
      else if (args.has('c')) yield* print(`${showsNames ? `${label}:` : ''}${search.matches}\n`);
    }
    return hasFailed ? 2 : hasMatched ? 0 : 1;
  },
});
