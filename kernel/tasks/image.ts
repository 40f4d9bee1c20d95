/** Laying out a new program's memory: its segments, its heap, and the stack that it starts with. */
import { PAGE_SIZE } from '../../cpu/bus';
import { Prot } from '../abi/flags';
import { chargeFor } from '../bulk-work';
import { fail } from '../errors';
import { pathOf } from '../files/path';
import type { Caller } from '../kernel';
import type { AddressSpace } from '../memory/address-space';
import {
  INITIAL_STACK_SIZE,
  LOWEST_ADDRESS,
  MAPPINGS_TOP,
  pageDown,
  pageUp,
  STACK_TOP,
  VDSO,
} from '../memory/layout';
import { encodeText } from '../text';
import { CLOCK_TICKS_PER_SECOND } from '../time/units';
import type { Credentials } from './credentials';
import { PROGRAM_HEADER_SIZE, readElf, type Segment } from './elf';
import type { Executable } from './executable';

/** A linker makes three or four. Each shared one costs every fork and execve some work, and a file may have 65,535. */
const MOST_SHARED_SEGMENTS = 8;

export interface Image {
  readonly addressSpace: AddressSpace;
  readonly stackPointer: number;
}

/** Nothing is read into memory yet: each page is filled when the program first touches it. */
export function buildImage(
  caller: Caller,
  executable: Executable,
  env: readonly string[],
  credentials: Credentials,
): Image {
  const { kernel, task } = caller;
  const { bytes, segments } = executable.elf;
  kernel.memory.fileCopies.admit(bytes);
  chargeFor(kernel, segments.length, 'segments');
  const isSystem = executable.hosted !== undefined || task === kernel.tasks.init;
  const addressSpace = kernel.memory.createAddressSpace(task.process.limits, executable, isSystem);
  addressSpace.isLocked = task === kernel.tasks.init || (isSystem && task.process === kernel.tasks.login);
  try {
    for (const [index, segment] of segments.entries())
      mapSegment(addressSpace, executable, segment, index < MOST_SHARED_SEGMENTS);
    mapVdso(addressSpace, kernel.loader.sigreturnImage);
    return { addressSpace, stackPointer: buildStack(caller, addressSpace, executable, env, credentials) };
  } catch (thrown) {
    addressSpace.drop();
    throw thrown;
  }
}

function mapSegment(
  space: AddressSpace,
  { elf, location, hosted }: Executable,
  segment: Segment,
  mayShare: boolean,
): void {
  const { address, offset, fileSize, memorySize, prot } = segment;
  const [start, end] = [pageDown(address), pageUp(address + memorySize)];
  if (start < LOWEST_ADDRESS || end > MAPPINGS_TOP) {
    fail(
      'ENOEXEC',
      `it wants to be loaded at 0x${address.toString(16)}, outside user memory: link it at 0x10000`,
    );
  }
  const file = elf.bytes.subarray(0, fileSize === 0 ? 0 : offset + fileSize);
  const name = pathOf(location);
  const isShared = mayShare && !(prot & Prot.PROT_WRITE);
  // The shell and its commands all have the same machine code.
  const text = isShared ? space.manager.texts.pagesOf(hosted ? '' : name, file) : undefined;
  space.map({ start, end, prot, name, file, text, offset: pageDown(offset) });
  space.heapStart = space.heapEnd = Math.max(space.heapEnd, end);
}

function mapVdso(space: AddressSpace, image: Uint8Array): void {
  const { bytes, entry, segments } = readElf(image);
  const [{ offset, address }] = segments;
  const file = bytes.subarray(offset + entry - address);
  space.map({
    start: VDSO,
    end: VDSO + PAGE_SIZE,
    prot: Prot.PROT_READ | Prot.PROT_EXEC,
    name: '[vdso]',
    file,
    offset: 0,
  });
}

/** The keys of the auxiliary vector, through which a C library learns about its surroundings. */
// biome-ignore format: a table
const Aux = {
  END: 0, HEADERS: 3, HEADER_SIZE: 4, HEADER_COUNT: 5, PAGE_SIZE: 6, BASE: 7, FLAGS: 8, ENTRY: 9,
  UID: 11, EUID: 12, GID: 13, EGID: 14, EXTENSIONS: 16, CLOCK_TICKS: 17, SECURE: 23, RANDOM: 25, FILE_NAME: 31,
} as const;

/** A bit for each letter of the alphabet: I, M and A. */
const EXTENSIONS = (1 << 8) | (1 << 12) | (1 << 0);

/** From sp upward: argc, the argv pointers, 0, the environment's pointers, 0, the auxiliary vector, the strings. */
function buildStack(
  { kernel }: Caller,
  space: AddressSpace,
  { argv, elf, location }: Executable,
  env: readonly string[],
  { user, group }: Credentials,
): number {
  const prot = Prot.PROT_READ | Prot.PROT_WRITE;
  space.map({
    start: STACK_TOP - INITIAL_STACK_SIZE,
    end: STACK_TOP,
    prot,
    name: '[stack]',
    offset: 0,
    growsDown: true,
  });
  let top = STACK_TOP;
  const push = (bytes: Uint8Array): number => {
    top -= bytes.length;
    space.user.write(top, bytes);
    return top;
  };
  const pushStrings = (strings: readonly string[]): number[] =>
    strings
      .toReversed()
      .map((text) => push(encodeText(`${text}\0`)))
      .reverse();

  const [fileName] = pushStrings([pathOf(location)]);
  const envPointers = pushStrings(env);
  const argvPointers = pushStrings(argv);
  // biome-ignore format: pairs
  const auxiliary = [
    Aux.EXTENSIONS, EXTENSIONS, Aux.PAGE_SIZE, PAGE_SIZE, Aux.CLOCK_TICKS, CLOCK_TICKS_PER_SECOND,
    Aux.HEADERS, elf.headers.address, Aux.HEADER_SIZE, PROGRAM_HEADER_SIZE, Aux.HEADER_COUNT, elf.headers.count,
    Aux.BASE, 0, Aux.FLAGS, 0, Aux.ENTRY, elf.entry,
    Aux.UID, user.real, Aux.EUID, user.effective, Aux.GID, group.real, Aux.EGID, group.effective,
    Aux.SECURE, user.real === user.effective ? 0 : 1, Aux.RANDOM, push(kernel.random.bytes(16)),
    Aux.FILE_NAME, fileName, Aux.END, 0,
  ];
  const words = [argv.length, ...argvPointers, 0, ...envPointers, 0, ...auxiliary];
  const stackPointer = (top - 4 * words.length) & ~15;
  space.user.writeWords(stackPointer, words);
  return stackPointer;
}
