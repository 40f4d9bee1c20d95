/** cat, head, tail and wc: copying and counting. */
import { FileType, Seek } from '../../kernel/abi/flags';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { NEWLINE } from '../libc/bytes';
import { Failure } from '../libc/errors';
import { fstat } from '../libc/files';
import { CHUNK_SIZE, LineReader, print, printLines, read, readAll, STDOUT } from '../libc/io';
import type { Arguments } from '../libc/options';
import { type Command, defineCommand } from './command';
import { forEachInput } from './inputs';

function* copy(fd: number): Hosted<void> {
  for (let chunk = yield* read(fd); chunk.length > 0; chunk = yield* read(fd)) yield* print(chunk);
}

export const CAT = defineCommand({
  name: 'cat',
  summary: 'print files',
  synopsis: 'cat [-n] [FILE...]',
  options: { '-n, --number': 'number the lines' },
  *run(args) {
    let lineNumber = 0;
    const output = yield* fstat(STDOUT);
    return yield* forEachInput('cat', args.operands, function* (fd, path) {
      // Copying a file onto its own end would never finish.
      const input = output.type === FileType.S_IFREG ? yield* fstat(fd) : undefined;
      if (input?.inode === output.inode && input.type === output.type && input.size > 0)
        throw new Failure(`${path}: input file is output file`);
      if (!args.has('n')) return yield* copy(fd);
      const reader = new LineReader(fd);
      for (let lines = yield* reader.next(); lines.length > 0; lines = yield* reader.next()) {
        yield* print(lines.map((line) => `${String(++lineNumber).padStart(6)}\t${line}`).join(''));
      }
    });
  },
});

/** How much head or tail is to take. */
interface Amount {
  readonly count: number;
  readonly inBytes: boolean;
  readonly sign: string;
}

function readAmount(args: Arguments): Amount {
  const { key, value } = args.given.findLast((option) => 'nc'.includes(option.key)) ?? {
    key: 'n',
    value: '10',
  };
  const match = /^([-+]?)(\d+)([kKM]?)$/.exec(value);
  if (!match) throw new Failure(`invalid number of ${key === 'c' ? 'bytes' : 'lines'}: '${value}'`);
  const scale = match[3] === '' ? 1 : match[3] === 'M' ? 1024 * 1024 : 1024;
  return { count: Number(match[2]) * scale, inBytes: key === 'c', sign: match[1] };
}

/** Reads the first `count` lines or bytes, printing them if asked to. Gives what was read beyond them. */
function* takeFirst(fd: number, { count, inBytes }: Amount, prints: boolean): Hosted<Uint8Array> {
  for (let left = count; left > 0; ) {
    const chunk = yield* read(fd, inBytes ? Math.min(left, CHUNK_SIZE) : CHUNK_SIZE);
    if (chunk.length === 0) break;
    let end = 0;
    for (; end < chunk.length && left > 0; end++) if (inBytes || chunk[end] === NEWLINE) left--;
    if (prints) yield* print(chunk.subarray(0, end));
    if (left === 0) return chunk.subarray(end);
  }
  return new Uint8Array();
}

/** Where the last `count` lines or bytes begin. */
function startOfLast(bytes: Uint8Array, { count, inBytes }: Amount): number {
  if (inBytes || count === 0) return Math.max(0, bytes.length - count);
  for (let index = bytes.length - 2, left = count; index >= 0; index--) {
    if (bytes[index] === NEWLINE && --left === 0) return index + 1;
  }
  return 0;
}

function definePortion(
  name: string,
  summary: string,
  signed: string,
  take: (fd: number, amount: Amount) => Hosted<void>,
): Command {
  return defineCommand({
    name,
    summary,
    synopsis: `${name} [-N] [OPTION...] [FILE...]`,
    options: {
      '-n, --lines N': `N lines, not 10; ${signed}`,
      '-c, --bytes N': 'N bytes',
      '-q, --quiet': 'never print file names',
      '-v, --verbose': 'always print file names',
    },
    normalize: (words) =>
      words.map((word, index) => (index === 0 ? word.replace(/^(-|(?=\+))(?=\+?\d+$)/, '-n') : word)),
    run(args) {
      const amount = readAmount(args);
      const showsNames = args.has('v') || (args.operands.length > 1 && !args.has('q'));
      let gap = '';
      function* takeFrom(fd: number, path: string): Hosted<void> {
        if (showsNames) yield* print(`${gap}==> ${path === '-' ? 'standard input' : path} <==\n`);
        gap = '\n';
        yield* take(fd, amount);
      }
      return forEachInput(name, args.operands, takeFrom, (path) => `cannot open '${path}' for reading`);
    },
  });
}

export const HEAD = definePortion(
  'head',
  'print the start of files',
  '-N is all but the last N',
  function* (fd, amount) {
    if (amount.sign === '-') {
      const bytes = yield* readAll(fd);
      return yield* print(bytes.subarray(0, startOfLast(bytes, amount)));
    }
    const surplus = yield* takeFirst(fd, amount, true);
    // If the input can seek, whoever reads it next starts where head stopped.
    if (surplus.length > 0)
      yield syscall('llseek', fd, -1, -surplus.length, new Uint8Array(8), Seek.SEEK_CUR);
  },
);

export const TAIL = definePortion(
  'tail',
  'print the end of files',
  '+N starts at line N',
  function* (fd, amount) {
    if (amount.sign === '+') {
      yield* print(yield* takeFirst(fd, { ...amount, count: amount.count - 1 }, false));
      return yield* copy(fd);
    }
    const bytes = yield* readAll(fd);
    yield* print(bytes.subarray(startOfLast(bytes, amount)));
  },
);

/** Lines, words, characters and bytes, under the letters of their options. */
type Counts = Record<string, number>;

function* count(fd: number): Hosted<Counts> {
  const counts = { l: 0, w: 0, m: 0, c: 0 };
  let isInWord = false;
  for (let chunk = yield* read(fd); chunk.length > 0; chunk = yield* read(fd)) {
    counts.c += chunk.length;
    for (const byte of chunk) {
      const isSpace = byte === 32 || (byte >= 9 && byte <= 13);
      if (byte === NEWLINE) counts.l++;
      if (!isSpace && !isInWord) counts.w++;
      // UTF-8 continues a character with bytes of the form 10xxxxxx.
      if (byte >> 6 !== 2) counts.m++;
      isInWord = !isSpace;
    }
  }
  return counts;
}

/** The width of a count whose size cannot be known beforehand. */
const STREAM_WIDTH = 7;

export const WC = defineCommand({
  name: 'wc',
  summary: 'count lines, words and bytes',
  synopsis: 'wc [-lwmc] [FILE...]',
  options: {
    '-l, --lines': 'count lines',
    '-w, --words': 'count words',
    '-m, --chars': 'count characters',
    '-c, --bytes': 'count bytes',
  },
  *run(args) {
    const letters = args.given.length === 0 ? [...'lwc'] : [...'lwmc'].filter((letter) => args.has(letter));
    const rows: [string, Counts][] = [];
    let fileBytes = 0;
    let width = 1;
    const status = yield* forEachInput('wc', args.operands, function* (fd, path) {
      const { type, size } = yield* fstat(fd);
      if (type === FileType.S_IFREG) fileBytes += size;
      else width = STREAM_WIDTH;
      rows.push([args.operands.length > 0 ? ` ${path}` : '', yield* count(fd)]);
    });
    width = letters.length === 1 && args.operands.length <= 1 ? 1 : Math.max(width, String(fileBytes).length);
    const totals = letters.map((letter) => [
      letter,
      rows.reduce((sum, [, counts]) => sum + counts[letter], 0),
    ]);
    if (args.operands.length > 1) rows.push([' total', Object.fromEntries(totals)]);
    yield* printLines(
      rows.map(
        ([label, counts]) =>
          letters.map((letter) => String(counts[letter]).padStart(width)).join(' ') + label,
      ),
    );
    return status;
  },
});
