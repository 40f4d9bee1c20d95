/** tables and iosched: the kernel writes these pages itself, under /proc. */
import { AccessMode } from '../../../kernel/abi/flags';
import { DISK_ORDERS } from '../../../kernel/drivers/disk-queue';
import { explain, UsageError } from '../../libc/errors';
import { open } from '../../libc/files';
import { print, write } from '../../libc/io';
import { readProcFile } from '../../libc/proc';
import { defineCommand } from '../command';

const TITLES: ReadonlyMap<string, string> = new Map([
  ['memory', 'Memory table'],
  ['io', 'I/O table'],
  ['files', 'File table'],
  ['processes', 'Process table'],
]);

export const TABLES = defineCommand({
  name: 'tables',
  summary: "show the system's four tables: memory, I/O, files, processes",
  synopsis: `tables [${[...TITLES.keys()].join(' | ')}]...`,
  options: {},
  notes: 'They link to each other: M1 is an address space, F1 an open file, and a bare number a pid.',
  *run({ operands }) {
    const names = [...TITLES.keys()];
    const chosen = operands.map((operand) => {
      const name = names.find((each) => operand !== '' && each.startsWith(operand));
      if (!name) throw new UsageError(`there is no table '${operand}': choose from ${names.join(', ')}`);
      return name;
    });
    const pages: string[] = [];
    for (const name of chosen.length > 0 ? chosen : names)
      pages.push(`${TITLES.get(name)}\n${yield* readProcFile(`/proc/tables/${name}`)}`);
    yield* print(pages.join('\n'));
    return 0;
  },
});

export const IOSCHED = defineCommand({
  name: 'iosched',
  summary: "show the disk's queue, or choose the order in which it is served",
  synopsis: `iosched [${DISK_ORDERS.join(' | ')}]`,
  options: {},
  notes: `fifo serves requests as they came. elevator serves the nearest one in the direction that the
head is moving, and turns round when there is none. Try each with 'seeker'.`,
  *run({ operands }) {
    if (operands.length === 0) yield* print(yield* readProcFile('/proc/iosched'));
    else if (operands.length > 1 || !DISK_ORDERS.some((order) => order === operands[0]))
      throw new UsageError(`the order must be ${DISK_ORDERS.join(' or ')}, not '${operands.join(' ')}'`);
    else
      yield* write(yield* explain('/proc/iosched', open('/proc/iosched', AccessMode.O_WRONLY)), operands[0]);
    return 0;
  },
});
