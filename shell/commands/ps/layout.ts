/** Which columns ps shows, and how it lines them up. */
import { UsageError } from '../../libc/errors';
import type { Arguments } from '../../libc/options';
import { COLUMNS, type Column } from './columns';

/** Reads a list such as `pid,wchan:20,comm=NAME`. */
function parseFormat(format: string): Column[] {
  const items = format.match(/[^\s,=]+(=[^,]*)?/g) ?? [];
  if (items.length === 0) throw new UsageError('improper format list');
  return items.map((item) => {
    const [, name = item, width, header] = /^([^:=]+)(?::(\d{1,3}))?(?:=(.*?)(?::\d+)?)?$/.exec(item) ?? [];
    const column = COLUMNS.get(name);
    if (!column) throw new UsageError(`unknown user-defined format specifier "${name}"`);
    const chosenWidth = width ?? /=.*:(\d{1,3})$/.exec(item)?.[1];
    return {
      ...column,
      header: header ?? column.header,
      width: chosenWidth ? Number(chosenWidth) : Math.max(column.width, header?.length ?? 0),
    };
  });
}

/** The Unix-style formats are one row of columns, each of which some options turn on. */
function unixFormat(args: Arguments): string {
  const [long, full, extra, jobs, classes] = [
    args.has('l'),
    args.has('f', 'F'),
    args.has('F'),
    args.has('j'),
    args.has('c'),
  ];
  const columns = [
    long && 'f,s',
    full ? 'user=UID' : long && 'uid',
    'pid',
    args.has('T') && 'spid',
    (long || full) && 'ppid',
    jobs && 'pgid,sid',
    args.has('L') && 'lwp',
    (long || full) && !classes && 'c',
    args.has('L') && full && 'nlwp',
    classes ? 'class,pri' : long && 'opri,ni',
    long && 'addr,sz,wchan',
    extra && (long ? 'rss,psr' : 'sz,rss,psr'),
    full && 'stime',
    'tname,time',
    full ? 'cmd' : 'ucmd',
  ];
  return columns.filter(Boolean).join(',');
}

const MODEL_NAMES = new Map(Object.entries({ two: '2', five: '5', seven: '7' }));

const BSD_FORMATS: Readonly<Record<string, string>> = {
  u: 'user,pid,pcpu,pmem,vsz,rss,tname,stat,start_time,bsdtime,args',
  l: 'f,uid,pid,ppid,priority,ni,vsz,rss,wchan,stat,tname,bsdtime,args',
  j: 'ppid,pid,pgid,sid,tname,tpgid,stat,uid,bsdtime,args',
};

/** With one model there is room to say why each task is in its state. */
function modelFormat(args: Arguments): string {
  const models = args.list('model').flatMap((name) => (name === 'all' ? ['2', '5', '7', 'linux'] : name));
  const columns = models.map((name) => `state${MODEL_NAMES.get(name) ?? name}`);
  if (columns.length === 0 || !columns.every((name) => COLUMNS.has(name)))
    throw new UsageError(`the model must be 2, 5, 7, linux or all, not '${args.value('model')}'`);
  const reason = columns.length === 1 && !args.has('o') ? ['reason'] : [];
  return ['pid', ...(args.has('L', 'T') ? ['lwp'] : []), 'ucmd', ...columns, ...reason].join(',');
}

export function chooseColumns(args: Arguments): Column[] {
  if (args.has('model')) return [modelFormat(args), ...args.values('o')].flatMap(parseFormat);
  if (args.has('o')) return args.values('o').flatMap(parseFormat);
  if (!args.has('bsd') || args.has('l', 'f', 'F', 'j')) return parseFormat(unixFormat(args));
  const letter = [...args.values('bsd').join('')].find((candidate) => candidate in BSD_FORMATS);
  const format = letter ? BSD_FORMATS[letter] : 'pid,tname,stat,bsdtime,args';
  return parseFormat(args.has('L') ? format.replace(/\bpid\b/, 'pid,lwp') : format);
}

/** A cell that is too wide pushes the next ones along, and they move back into place as soon as there is room. */
export function formatRow(columns: readonly Column[], cells: readonly string[], isHeader = false): string {
  let row = '';
  let start = 0;
  columns.forEach(({ width, align }, index) => {
    const isCut = align === 'cut' && !isHeader && index < columns.length - 1;
    const cell = isCut ? cells[index].slice(0, width) : cells[index];
    const position = align === 'right' ? start + Math.max(0, width - cell.length) : start;
    row = row.padEnd(Math.max(position, index === 0 ? 0 : row.length + 1)) + cell;
    start += width + 1;
  });
  return row;
}
