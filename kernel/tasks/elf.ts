/** Reading a static ELF executable: the parts to map, and the address to start at. */
import { PAGE_SIZE } from '../../cpu/bus';
import { Prot } from '../abi/flags';
import { Dialect } from '../abi/syscalls';
import { fail } from '../errors';

export interface Segment {
  readonly address: number;
  readonly offset: number;
  /** Memory past the file's part is zeros: that is .bss. */
  readonly fileSize: number;
  readonly memorySize: number;
  readonly prot: number;
}

export interface ElfProgram {
  readonly bytes: Uint8Array;
  readonly entry: number;
  readonly segments: readonly Segment[];
  /** A C library finds its thread-local data through the program headers. */
  readonly headers: { readonly address: number; readonly count: number };
  /** Which system calls it has: a Dialect. */
  readonly dialect: number;
}

export const PROGRAM_HEADER_SIZE = 32;
const HEADER_SIZE = 52;
const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const CLASS_32 = 1;
const LITTLE_ENDIAN = 1;
const MACHINE_RISCV = 243;
const OTHER_MACHINES: Readonly<Record<number, string>> = {
  3: 'x86',
  8: 'MIPS',
  40: 'ARM',
  62: 'x86-64',
  183: 'ARM64',
};
const FileType = { OBJECT: 1, EXECUTABLE: 2, SHARED: 3 } as const;
const Flag = { COMPRESSED: 1, FLOAT_ABI: 6 } as const;
const SegmentType = { LOAD: 1, DYNAMIC: 2, INTERPRETER: 3 } as const;

const REBUILD = 'rebuild it with a RISC-V compiler and -march=rv32ima_zicsr -mabi=ilp32 -static';
const DYNAMIC =
  'it is dynamically linked, and there are no shared libraries here: link it with -static -no-pie';

function refuse(explanation: string): never {
  return fail('ENOEXEC', explanation);
}

export function isElf(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

/** Fails with ENOEXEC and an explanation if this machine cannot run the file. */
export function readElf(bytes: Uint8Array): ElfProgram {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  requireLength(bytes, HEADER_SIZE);
  checkHeader(view);
  const headersAt = view.getUint32(28, true);
  const count = view.getUint16(44, true);
  if (view.getUint16(42, true) !== PROGRAM_HEADER_SIZE)
    refuse('its program headers are damaged: build it again');
  requireLength(bytes, headersAt + count * PROGRAM_HEADER_SIZE);

  const segments: Segment[] = [];
  for (let index = 0; index < count; index++) {
    const word = (field: number): number =>
      view.getUint32(headersAt + index * PROGRAM_HEADER_SIZE + 4 * field, true);
    if (word(0) === SegmentType.INTERPRETER || word(0) === SegmentType.DYNAMIC) refuse(DYNAMIC);
    if (word(0) !== SegmentType.LOAD || word(5) === 0) continue;
    const segment = {
      offset: word(1),
      address: word(2),
      fileSize: word(4),
      memorySize: word(5),
      prot: protOf(word(6)),
    };
    checkSegment(bytes, segment);
    segments.push(segment);
  }
  if (segments.length === 0) refuse('it has nothing to load: build it again');
  const holder = segments.find(
    ({ offset, fileSize }) => offset <= headersAt && headersAt < offset + fileSize,
  );
  const address = holder ? holder.address + headersAt - holder.offset : 0;
  return {
    bytes,
    entry: view.getUint32(24, true),
    segments,
    headers: { address, count },
    dialect: readDialect(view),
  };
}

const SECTION_HEADER_SIZE = 40;
const NOTE_SECTION = 7;
/** A note is three words, its owner's name padded to 8 bytes, and here one word of content. */
const NOTE = { owner: 'Orrery\0', size: 24 } as const;

/** Orrery's assembler leaves a note. Sections are optional, so damage to them only means that there is none. */
function readDialect(view: DataView): number {
  const [table, count] = [view.getUint32(32, true), view.getUint16(48, true)];
  const end = Math.min(table + count * SECTION_HEADER_SIZE, view.byteLength);
  for (let at = table; at + SECTION_HEADER_SIZE <= end; at += SECTION_HEADER_SIZE) {
    const note = view.getUint32(at + 16, true);
    if (view.getUint32(at + 4, true) !== NOTE_SECTION || note + NOTE.size > view.byteLength) continue;
    const isOurs = [...NOTE.owner].every(
      (letter, index) => view.getUint8(note + 12 + index) === letter.charCodeAt(0),
    );
    if (isOurs) return view.getUint32(note + 20, true);
  }
  return Dialect.LINUX;
}

function checkHeader(view: DataView): void {
  const machine = view.getUint16(18, true);
  if (view.getUint8(5) !== LITTLE_ENDIAN) refuse(`it is a big-endian program: ${REBUILD}`);
  if (machine !== MACHINE_RISCV) {
    const width = view.getUint8(4) === CLASS_32 ? 32 : 64;
    refuse(
      `it is a ${width}-bit program for ${OTHER_MACHINES[machine] ?? 'another processor'}, not RISC-V: ${REBUILD}`,
    );
  }
  if (view.getUint8(4) !== CLASS_32) refuse(`it is a 64-bit program, and this CPU is 32-bit: ${REBUILD}`);
  const type = view.getUint16(16, true);
  if (type === FileType.OBJECT) refuse('it is an object file, not a program: link it with ld first');
  if (type === FileType.SHARED) refuse(DYNAMIC);
  if (type !== FileType.EXECUTABLE) refuse('it is an ELF file but not a program');
  const flags = view.getUint32(36, true);
  if (flags & Flag.COMPRESSED)
    refuse(`it uses compressed instructions (the C extension), which this CPU lacks: ${REBUILD}`);
  if (flags & Flag.FLOAT_ABI) refuse(`it uses floating-point registers, which this CPU lacks: ${REBUILD}`);
}

function checkSegment(bytes: Uint8Array, { offset, address, fileSize, memorySize }: Segment): void {
  if (fileSize === 0) return;
  requireLength(bytes, offset + fileSize);
  if (fileSize > memorySize) refuse('a segment is larger in the file than in memory: build it again');
  if (offset % PAGE_SIZE !== address % PAGE_SIZE)
    refuse('a segment is not aligned to a page: link it without -n or -N');
}

function requireLength(bytes: Uint8Array, needed: number): void {
  if (bytes.length >= needed) return;
  refuse(`the file is truncated (${bytes.length} bytes, of at least ${needed}): copy or build it again`);
}

/** ELF numbers its permissions the other way round. */
function protOf(flags: number): number {
  return (
    (flags & 4 ? Prot.PROT_READ : 0) | (flags & 2 ? Prot.PROT_WRITE : 0) | (flags & 1 ? Prot.PROT_EXEC : 0)
  );
}
