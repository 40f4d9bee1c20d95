/** What statx and getdents64 tell a program about a file, in Linux's layouts. */
import { FileType } from '../abi/flags';
import type { Caller } from '../kernel';
import { split64 } from '../memory/user';
import { encodeText } from '../text';
import { timespecWords } from '../time/structures';
import { BOOT_TIME } from '../time/units';
import { Directory, type Inode, SpecialFile, SymbolicLink } from './inode';
import { type Location, pathOf } from './path';

const STATX_BASIC_FIELDS = 0x7ff;
const STATX_WORDS = 64;

export function statxWords(caller: Caller, inode: Inode, location: Location | undefined): Int32Array {
  const size =
    inode instanceof SymbolicLink && inode.number ? encodeText(inode.targetFor(caller)).length : inode.size;
  const links = inode instanceof Directory ? 2 : inode.links;
  const time = timespecWords(inode.modifiedAt, BOOT_TIME);
  const words = new Int32Array(STATX_WORDS);
  // biome-ignore format: the fields of struct statx, in order
  words.set([
    STATX_BASIC_FIELDS, 4096, 0, 0, links, inode.uid, inode.gid, inode.mode,
    ...split64(inodeNumber(inode, location)), ...split64(size), ...split64(Math.ceil(size / 512)), 0, 0,
    ...time, ...time, ...time, ...time,
    ...(inode instanceof SpecialFile ? inode.device : [0, 0]), 0, 1,
  ]);
  return words;
}

const ENTRY_HEADER_SIZE = 19;

/** The inode number, the position of the next entry, the record's length, the type and the name. */
export function directoryRecord(name: string, location: Location, next: number): Uint8Array {
  const { inode } = location;
  const text = encodeText(name);
  const record = new Uint8Array((ENTRY_HEADER_SIZE + text.length + 1 + 7) & ~7);
  const view = new DataView(record.buffer);
  view.setUint32(0, inodeNumber(inode, location), true);
  view.setUint32(8, next, true);
  view.setUint16(16, record.length, true);
  view.setUint8(18, (inode.mode & FileType.S_IFMT) >> 12);
  record.set(text, ENTRY_HEADER_SIZE);
  return record;
}

function inodeNumber({ number }: Inode, location: Location | undefined): number {
  const hash = (text: string): number =>
    [...text].reduce((sum, letter) => Math.imul(sum, 31) + letter.charCodeAt(0), 7);
  return number ?? (hash(location ? pathOf(location) : '') >>> 1) + 1;
}
