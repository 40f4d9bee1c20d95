/** System calls that change the shape of an address space. None of them brings a page in. */

import { PAGE_SIZE } from '../../cpu/bus';
import { Advice, MapFlag, Prot } from '../abi/flags';
import { chargeFor } from '../bulk-work';
import { ZeroFile } from '../drivers/devices';
import { attempt, fail } from '../errors';
import { RegularFile } from '../files/inode';
import { MemoryFile } from '../files/memory-fs';
import type { OpenFile } from '../files/open-file';
import { pathOf } from '../files/path';
import type { AddressSpace } from '../memory/address-space';
import type { Area } from '../memory/areas';
import { KERNEL_BASE, LOWEST_ADDRESS, MAPPINGS_TOP, pageDown, pageUp } from '../memory/layout';
import { sweep } from '../memory/page-out';
import type { Call, SomeHandlers } from './handler';

const ANY_PROT = Prot.PROT_READ | Prot.PROT_WRITE | Prot.PROT_EXEC;
const MAP_TYPE_MASK = 0xf;
const MAP_SHARED_VALIDATE = 3;
const LAST_ADVICE = 25;
const SYNC_FLAGS = 7;
const SYNC_OR_ASYNC = 5;
/** Passing over an area, in the search for a gap, is this many times quicker than working on it. */
const SEARCH_DISCOUNT = 32;
const LARGEST_FILE_MAPPING = 16 * 1024 * 1024;

export const MEMORY_CALLS = {
  brk,
  mmap2: mmap,
  munmap: (call, address, length) => {
    const { task } = call;
    const [start, end] = pageRange(address, length);
    if (length === 0 || end > KERNEL_BASE) fail('EINVAL');
    const area = task.memory.areas.at(start);
    const makesHole = area && area.start < start && end < area.end;
    if (makesHole) task.memory.areas.checkRoom();
    chargeForPages(call, start, end);
    task.memory.unmap(start, end);
    return 0;
  },
  mprotect: (call, address, length, prot) => {
    const [start, end] = pageRange(address, length);
    if (prot & ~ANY_PROT) fail('EINVAL');
    const areas = requireMapped(call, start, end);
    if (prot & Prot.PROT_WRITE && areas.some(({ neverWritable }) => neverWritable)) fail('EACCES');
    chargeForPages(call, start, end);
    if (start < end) call.task.memory.protect(start, end, prot);
    return 0;
  },
  *madvise(call, address, length, advice) {
    const { kernel, task } = call;
    const [start, end] = pageRange(address, length);
    if (advice >>> 0 > LAST_ADVICE) fail('EINVAL');
    requireMapped(call, start, end);
    if (advice === Advice.MADV_DONTNEED) {
      chargeForPages(call, start, end);
      task.memory.discardPages(start, end);
    }
    if (advice === Advice.MADV_PAGEOUT) {
      sweep(task.memory, { address: start, end, givesSecondChance: false }, Infinity);
      while ((yield* kernel.memory.swap.writeOut(kernel)) === 'done' && !task.doom);
    }
    return 0;
  },
  // A file and its shared mappings always agree, so there is nothing to write.
  msync: (call, address, length, flags) => {
    const [start, end] = pageRange(address, length);
    if (flags & ~SYNC_FLAGS || (flags & SYNC_OR_ASYNC) === SYNC_OR_ASYNC) fail('EINVAL');
    requireMapped(call, start, end);
    return 0;
  },
  riscv_flush_icache: (_call, _start, _end, flags) => (flags & ~1 ? fail('EINVAL') : 0),
} satisfies SomeHandlers;

function pageRange(address: number, length: number): [start: number, end: number] {
  const start = address >>> 0;
  return start % PAGE_SIZE === 0 ? [start, start + pageUp(length >>> 0)] : fail('EINVAL');
}

function requireMapped({ kernel, task }: Call, start: number, end: number): Area[] {
  const areas: Area[] = [];
  for (let at = start; at < end; at = areas[areas.length - 1].end)
    areas.push(task.memory.areas.at(at) ?? fail('ENOMEM'));
  chargeFor(kernel, areas.length, 'entries');
  return areas;
}

function chargeForPages({ kernel, task }: Call, start: number, end: number): void {
  chargeFor(kernel, task.memory.table.entriesIn(start, end), 'pages');
}

/** It never fails: it returns where the heap ends now, moved or not. */
function brk({ task: { memory, process } }: Call, wanted: number): number {
  const [oldTop, newTop] = [pageUp(memory.heapEnd), pageUp(wanted)];
  if (wanted < memory.heapStart || wanted - memory.heapStart > process.limits.soft('RLIMIT_DATA'))
    return memory.heapEnd;
  attempt(() => {
    if (newTop < oldTop) memory.unmap(newTop, oldTop);
    if (newTop > oldTop) {
      if (!memory.areas.isFree(oldTop, newTop + PAGE_SIZE)) fail('ENOMEM');
      memory.map({
        start: oldTop,
        end: newTop,
        prot: Prot.PROT_READ | Prot.PROT_WRITE,
        name: '[heap]',
        offset: 0,
      });
    }
    memory.heapEnd = wanted;
  });
  return memory.heapEnd;
}

function mmap(
  call: Call,
  address: number,
  size: number,
  prot: number,
  flags: number,
  fd: number,
  page: number,
): number {
  const { memory, files } = call.task;
  const file = flags & MapFlag.MAP_ANONYMOUS ? undefined : files.get(fd).file;
  const type = flags & MAP_TYPE_MASK;
  const isShared = type === MapFlag.MAP_SHARED || type === MAP_SHARED_VALIDATE;
  const length = pageUp(size >>> 0);
  if (length === 0 || (!isShared && type !== MapFlag.MAP_PRIVATE)) fail('EINVAL');
  const start = chooseAddress(memory, address >>> 0, length, flags);
  if (file && (!file.readable || (isShared && prot & Prot.PROT_WRITE && !file.writable))) fail('EACCES');
  const contents =
    file && !(file instanceof ZeroFile)
      ? fileContents(call, file, isShared, (page >>> 0) * PAGE_SIZE, length)
      : zeros(call, isShared);
  chargeFor(call.kernel, memory.areas.all.length / SEARCH_DISCOUNT, 'entries');
  if (!memory.areas.isFree(start, start + length)) chargeForPages(call, start, start + length);
  memory.map({ start, end: start + length, prot: prot & ANY_PROT, ...contents });
  return start;
}

function chooseAddress({ areas }: AddressSpace, address: number, length: number, flags: number): number {
  if (flags & (MapFlag.MAP_FIXED | MapFlag.MAP_FIXED_NOREPLACE)) {
    if (address + length > KERNEL_BASE) fail('ENOMEM');
    if (address % PAGE_SIZE !== 0) fail('EINVAL');
    if (address < LOWEST_ADDRESS) fail('EPERM');
    if (flags & MapFlag.MAP_FIXED_NOREPLACE && !areas.isFree(address, address + length)) fail('EEXIST');
    return address;
  }
  const hint = pageDown(address);
  const hintFits =
    hint >= LOWEST_ADDRESS && hint + length <= MAPPINGS_TOP && areas.isFree(hint, hint + length);
  return hintFits ? hint : areas.findGap(length);
}

type Contents = Omit<Area, 'start' | 'end' | 'prot'>;

function zeros({ kernel }: Call, isShared: boolean): Contents {
  if (!isShared) return { name: '', offset: 0 };
  return { name: '/dev/zero (deleted)', offset: 0, shared: kernel.memory.createSharedMemory() };
}

/** A private mapping is a snapshot of the file. So is a shared one, of a file that nothing here can change. */
function fileContents(
  { kernel }: Call,
  file: OpenFile,
  isShared: boolean,
  offset: number,
  length: number,
): Contents {
  const { inode, location } = file;
  if (!(inode instanceof RegularFile)) fail('ENODEV');
  const common = { name: location ? pathOf(location) : '', neverWritable: isShared && !file.writable };
  if (isShared && inode instanceof MemoryFile) return { ...common, offset, shared: inode.map(kernel.memory) };
  const size = Math.max(0, Math.min(length, file.size - offset));
  if (size > LARGEST_FILE_MAPPING) fail('ENOMEM');
  chargeFor(kernel, size, 'bytes');
  const copy = inode.readAt(offset, size);
  kernel.memory.fileCopies.admit(copy);
  return { ...common, offset: 0, file: copy };
}
