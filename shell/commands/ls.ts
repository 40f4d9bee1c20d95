/** ls: lists files. */
import { FileType } from '../../kernel/abi/flags';
import type { Hosted } from '../../kernel/hosted/program';
import { explain, optional } from '../libc/errors';
import {
  type FileStatus,
  isDirectory,
  joinPath,
  listDirectory,
  lstat,
  readLink,
  terminalWidth,
} from '../libc/files';
import { printLines, STDOUT } from '../libc/io';
import type { Arguments } from '../libc/options';
import { compareText } from '../libc/patterns';
import { calendarTime, secondsSinceEpoch } from '../libc/time';
import { groupName, readUsers, userName } from '../libc/users';
import { defineCommand, forEachOperand } from './command';

const HALF_A_YEAR = 182.5 * 86400;
const COLUMN_GAP = 2;
const TYPE_LETTERS: Readonly<Record<number, string>> = {
  [FileType.S_IFDIR]: 'd',
  [FileType.S_IFLNK]: 'l',
  [FileType.S_IFCHR]: 'c',
  [FileType.S_IFBLK]: 'b',
  [FileType.S_IFIFO]: 'p',
};

interface Entry {
  readonly name: string;
  readonly path: string;
  readonly file: FileStatus;
}

function describeMode({ type, permissions }: FileStatus): string {
  const letters = [...'rwxrwxrwx'].map((letter, index) => (permissions & (0o400 >> index) ? letter : '-'));
  // Set-user-id, set-group-id and sticky show in the places of the three execute bits.
  [...'sst'].forEach((letter, index) => {
    const place = 3 * index + 2;
    if (permissions & (0o4000 >> index))
      letters[place] = letters[place] === 'x' ? letter : letter.toUpperCase();
  });
  return (TYPE_LETTERS[type] ?? '-') + letters.join('');
}

function describeSize({ type, size, device }: FileStatus, isHuman: boolean): string {
  if (type === FileType.S_IFCHR || type === FileType.S_IFBLK) return device.join(', ');
  return isHuman ? humanSize(size) : String(size);
}

function humanSize(size: number): string {
  if (size < 1024) return String(size);
  const power = Math.floor(Math.log2(size) / 10);
  const tenths = Math.ceil((10 * size) / 1024 ** power);
  return (tenths < 100 ? (tenths / 10).toFixed(1) : Math.ceil(tenths / 10)) + 'KMGT'[power - 1];
}

function describeTime(seconds: number, now: number): string {
  const { month, day, clock, year } = calendarTime(seconds);
  const isRecent = seconds <= now && now - seconds < HALF_A_YEAR;
  return `${month} ${day.replace(/^0/, ' ')} ${isRecent ? clock.slice(0, 5) : ` ${year}`}`;
}

function displayName({ name, file }: Entry, args: Arguments): string {
  if (!args.has('F')) return name;
  if (file.type === FileType.S_IFREG) return file.permissions & 0o111 ? `${name}*` : name;
  return name + ({ d: '/', l: args.has('l') ? '' : '@', p: '|' }[TYPE_LETTERS[file.type]] ?? '');
}

function* longFormat(entries: readonly Entry[], args: Arguments): Hosted<string[]> {
  const users = yield* readUsers();
  const now = yield* secondsSinceEpoch();
  const cells = entries.map(({ file }) => [
    String(file.links),
    userName(users, file.uid),
    groupName(users, file.gid),
    describeSize(file, args.has('h')),
  ]);
  const widths = [0, 1, 2, 3].map((column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  const lines: string[] = [];
  for (const [index, entry] of entries.entries()) {
    const [links, user, group, size] = cells[index];
    const target = entry.file.type === FileType.S_IFLNK && (yield* optional(readLink(entry.path)));
    const fields = [
      describeMode(entry.file),
      links.padStart(widths[0]),
      user.padEnd(widths[1]),
      group.padEnd(widths[2]),
      size.padStart(widths[3]),
    ];
    lines.push(
      [...fields, describeTime(entry.file.modified, now), displayName(entry, args)].join(' ') +
        (target ? ` -> ${target}` : ''),
    );
  }
  return lines;
}

/** Fills columns downwards, in as few rows as fit. */
function inColumns(names: readonly string[], width: number): string[] {
  for (let rows = Math.ceil(names.length / width); rows < names.length; rows++) {
    const columns = Array.from({ length: Math.ceil(names.length / rows) }, (_, index) =>
      names.slice(index * rows, (index + 1) * rows),
    );
    const widths = columns.map((column) => Math.max(...column.map((name) => name.length)) + COLUMN_GAP);
    if (widths.reduce((sum, each) => sum + each) - COLUMN_GAP >= width) continue;
    return columns[0].map((_, row) =>
      columns
        .map((column, index) => (column[row] ?? '').padEnd(widths[index]))
        .join('')
        .trimEnd(),
    );
  }
  return [...names];
}

function sorted(entries: readonly Entry[], args: Arguments): Entry[] {
  const rank = ({ file }: Entry): number => (args.has('S') ? file.size : args.has('t') ? file.modified : 0);
  const ordered = entries.toSorted(
    (left, right) => rank(right) - rank(left) || compareText(left.name, right.name),
  );
  return args.has('r') ? ordered.reverse() : ordered;
}

function* format(entries: readonly Entry[], args: Arguments): Hosted<string[]> {
  if (args.has('l')) return yield* longFormat(sorted(entries, args), args);
  const names = sorted(entries, args).map((entry) => displayName(entry, args));
  const width = args.has('1') ? undefined : yield* terminalWidth(STDOUT);
  return width === undefined ? names : inColumns(names, width);
}

function* describeDirectory(directory: string, args: Arguments): Hosted<string[]> {
  const names = yield* explain(`cannot open directory '${directory}'`, listDirectory(directory));
  const entries: Entry[] = [];
  for (const name of args.has('a') ? ['.', '..', ...names] : names) {
    const path = joinPath(directory, name);
    // An entry of /proc may be gone by now.
    const file = (args.has('a', 'A') || !name.startsWith('.')) && (yield* optional(lstat(path)));
    if (file) entries.push({ name, path, file });
  }
  const kilobytes = entries.reduce((sum, { file }) => sum + Math.ceil(file.blocks / 2), 0);
  const total = args.has('l') ? [`total ${args.has('h') ? humanSize(kilobytes * 1024) : kilobytes}`] : [];
  return [...total, ...(yield* format(entries, args))];
}

export const LS = defineCommand({
  name: 'ls',
  summary: 'list files',
  synopsis: 'ls [OPTION...] [FILE...]',
  options: {
    '-l': 'show type, permissions, owner, size and time',
    '-a, --all': 'include names that start with a dot',
    '-A, --almost-all': 'the same, without . and ..',
    '-d, --directory': 'list directories themselves, not what is in them',
    '-F, --classify': 'mark directories with / and programs with *',
    '-h, --human-readable': 'show sizes such as 4.0K',
    '-t': 'put the newest first',
    '-S': 'put the largest first',
    '-r, --reverse': 'reverse the order',
    '-1': 'one name a line',
  },
  failureStatus: 2,
  *run(args) {
    const files: Entry[] = [];
    const directories: Entry[] = [];
    const missing = yield* forEachOperand(
      'ls',
      args.operands.length > 0 ? args.operands : ['.'],
      function* (path) {
        const file = yield* explain(`cannot access '${path}'`, lstat(path));
        const opens =
          !args.has('d') && (args.has('l') ? file.type === FileType.S_IFDIR : yield* isDirectory(path));
        (opens ? directories : files).push({ name: path, path, file });
      },
    );
    yield* printLines(yield* format(files, args));
    let gap = files.length > 0 ? '\n' : '';
    const unreadable = yield* forEachOperand('ls', sorted(directories, args), function* ({ path }) {
      const lines = yield* describeDirectory(path, args);
      yield* printLines(args.operands.length > 1 ? [`${gap}${path}:`, ...lines] : lines);
      gap = '\n';
    });
    return missing || unreadable ? 2 : 0;
  },
});
