/** pmap: the areas of a process's address space, from /proc/PID/smaps. */
import type { Hosted } from '../../../kernel/hosted/program';
import { Failure, optional, UsageError } from '../../libc/errors';
import { printLines } from '../../libc/io';
import type { Arguments } from '../../libc/options';
import { commandLine, labelledValues, readProcesses, readProcFile } from '../../libc/proc';
import { requirePid } from '../../libc/processes';
import { defineCommand, forEachOperand } from '../command';

/** Each column is the sum of some lines of smaps. */
const SIZES: Readonly<Record<string, readonly string[]>> = {
  Kbytes: ['Size'],
  RSS: ['Rss'],
  Dirty: ['Shared_Dirty', 'Private_Dirty'],
  Shared: ['Shared_Clean', 'Shared_Dirty'],
  Swap: ['Swap'],
};

interface Mapping {
  readonly address: string;
  readonly mode: string;
  readonly name: string;
  size(column: string): number;
}

function parseMapping(text: string): Mapping {
  const [, address, rights, sharing, path] = /^(\w+)-\w+ (...)(.) \S+ \S+ \S+ *(.*)/.exec(text) ?? [];
  const anonymous = path === '[stack]' ? '  [ stack ]' : '  [ anon ]';
  return {
    address,
    mode: `${rights}${sharing === 's' ? 's' : '-'}-`,
    name: path.startsWith('/') ? path.slice(path.lastIndexOf('/') + 1) : anonymous,
    size: (column) => SIZES[column].reduce((sum, label) => sum + Number(labelledValues(text, label)[0]), 0),
  };
}

function describe(
  mappings: readonly Mapping[],
  args: Arguments,
): { head: string[]; body: string[]; foot: string[] } {
  const total = (column: string): number => mappings.reduce((sum, { size }) => sum + size(column), 0);
  if (!args.has('x', 'X')) {
    const body = mappings.map(
      ({ address, size, mode, name }) => `${address} ${`${size('Kbytes')}K`.padStart(7)} ${mode} ${name}`,
    );
    return { head: [], body, foot: [` total ${`${total('Kbytes')}K`.padStart(9)}`] };
  }
  const columns = Object.keys(SIZES).slice(0, args.has('X') ? undefined : 3);
  const cells = (cell: (column: string) => string | number): string =>
    columns.map((column) => String(cell(column)).padStart(8)).join('');
  return {
    head: [`Address ${cells((column) => column)} Mode  Mapping`],
    body: mappings.map(({ address, size, mode, name }) => `${address}${cells(size)} ${mode} ${name}`),
    foot: [`--------${cells(() => '-------')}`, `total kB${cells(total)}`],
  };
}

function* show(operand: string, args: Arguments): Hosted<void> {
  const pid = requirePid(operand);
  const [task] = yield* readProcesses(['cmdline'], [pid]);
  const text = yield* optional(readProcFile(`/proc/${pid}/smaps`));
  if (!task || text === undefined) throw new Failure(`${pid}: No such process`);
  const mappings = text
    .split(/^(?=[\da-f]{8}-)/m)
    .filter(Boolean)
    .map(parseMapping);
  const { head, body, foot } = describe(mappings, args);
  yield* printLines([
    `${pid}:   ${commandLine(task)}`,
    ...(args.has('q') ? body : [...head, ...body, ...foot]),
  ]);
}

export const PMAP = defineCommand({
  name: 'pmap',
  summary: "show the areas of a process's memory",
  synopsis: 'pmap [OPTION...] PID...',
  options: {
    '-x, --extended': 'add what is in memory (RSS), and how much of that no file has a copy of',
    '-X': 'also add what is shared with other processes, and what is in swap',
    '-q, --quiet': 'leave out the heading and the total',
  },
  run(args) {
    if (args.operands.length === 0) throw new UsageError('a pid is required');
    return forEachOperand('pmap', args.operands, (operand) => show(operand, args));
  },
});
