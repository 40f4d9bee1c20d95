/** `pagewalk`: the MMU's walk through the two levels of a page table, one entry at a time. */
import { PAGE_SIZE } from '../../../cpu/bus';
import { ENTRIES_PER_TABLE, PTE_PAGE_SHIFT, Pte } from '../../../cpu/mmu';
import { mapsLine } from '../../../kernel/files/proc/memory';
import { type Area, accessOf, offsetOf } from '../../../kernel/memory/areas';
import { HAS_FRAME, IN_SWAP } from '../../../kernel/memory/page-table';
import { hex } from '../../../kernel/text';
import { areaAt } from '../../replay/memory';
import { refuse } from '../errors';
import { evaluate } from '../expressions/parser';
import type { Scope } from '../scope';
import { taskName } from '../words/values';
import type { DebugCommand } from './command';

const FLAGS = [...'VRWXUGAD'];
const ANY_ACCESS = Pte.READ | Pte.WRITE | Pte.EXECUTE;

export const PAGEWALK: DebugCommand = {
  names: ['pagewalk', 'vtop'],
  takes: '[ADDRESS]',
  summary: 'translate an address through the page tables',
  details: `Without ADDRESS, it walks to the program's next instruction.
The flags are Valid, Read, Write, eXecute, User, Global, Accessed and Dirty.`,
  run: (session, text) => {
    const scope = session.program;
    session.print(describeWalk(scope, (text === '' ? scope.userPc : evaluate(text, scope, true)) >>> 0));
  },
};

function describeWalk(scope: Scope, address: number): string[] {
  const { moment, task } = scope;
  const root = task.pageTable ?? refuse(`${taskName(task)} has no address space.`);
  const indexes = [address >>> 22, (address >>> 12) % ENTRIES_PER_TABLE];
  const area = areaAt(task, address);
  const lines = [
    `${scope.named(address)} in ${taskName(task)}: index ${indexes[0]}, index ${indexes[1]}, offset 0x${(address % PAGE_SIZE).toString(16)}`,
    `  area     ${area ? describeArea(area) : 'none'}`,
  ];
  const read = (level: number, table: number): number => {
    const at = table * PAGE_SIZE + 4 * indexes[1 - level];
    const entry = moment.memory.wordAt(at, moment.stores);
    lines.push(
      `  level ${level}  frame ${table}, entry ${indexes[1 - level]}, at ${hex(at)}: ${describeEntry(entry)}`,
    );
    return entry;
  };

  const upper = read(1, root);
  if (upper & ANY_ACCESS) {
    const physical = (upper >>> PTE_PAGE_SHIFT) * PAGE_SIZE + (address % (ENTRIES_PER_TABLE * PAGE_SIZE));
    return [
      ...lines,
      `Physical address ${hex(physical)}, in the kernel's 4 MiB page. Without U, user mode cannot touch it.`,
    ];
  }
  const entry = upper & Pte.VALID ? read(0, upper >>> PTE_PAGE_SHIFT) : 0;
  return [...lines, conclusion(entry, area, address)];
}

/** Its line of /proc/PID/maps, without the offset, device and inode. */
function describeArea(area: Area): string {
  return mapsLine(area)
    .replace(/ \w+ 00:00 0 */, ' ')
    .trimEnd();
}

function describeEntry(entry: number): string {
  const flags = FLAGS.map((letter, bit) => (entry & (1 << bit) ? letter : '-')).join('');
  const target =
    entry === 0 ? 'empty' : `${entry & IN_SWAP ? 'swap slot' : 'frame'} ${entry >>> PTE_PAGE_SHIFT}`;
  return `${hex(entry)} ${flags} ${target}`;
}

function conclusion(entry: number, area: Area | undefined, address: number): string {
  if (!area) return 'It is in no area, so an access raises SIGSEGV, unless it makes the stack grow.';
  if (accessOf(area) === 0) return 'Its area allows no access, so any raises SIGSEGV.';
  if (entry & IN_SWAP)
    return 'The page is swapped out. An access faults, and the task sleeps in D if the disk must be read.';
  if (entry & HAS_FRAME) {
    const physical = `Physical address ${hex((entry >>> PTE_PAGE_SHIFT) * PAGE_SIZE + (address % PAGE_SIZE))}.`;
    const isCopyOnWrite = accessOf(area) & ~entry & Pte.WRITE;
    return isCopyOnWrite
      ? `${physical} It is copy-on-write: a store faults, and copies the frame if it is still shared.`
      : physical;
  }
  const hasFile = offsetOf(area, address - (address % PAGE_SIZE)) < (area.file?.length ?? 0);
  const source = area.shared ? 'the shared page' : hasFile ? 'a page of the file' : 'a frame of zeros';
  return `The page has no frame here. An access faults, and the kernel maps ${source}.`;
}
