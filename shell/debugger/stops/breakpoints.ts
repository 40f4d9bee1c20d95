/** Breakpoints, and the ways to name a place in a program. */
import { Prot } from '../../../kernel/abi/flags';
import { KERNEL_BASE } from '../../../kernel/memory/layout';
import { hex } from '../../../kernel/text';
import { areaAt } from '../../replay/memory';
import { refuse } from '../errors';
import { evaluate } from '../expressions/parser';
import { hasArrived, INSTRUCTION_SIZE, Scope } from '../scope';
import type { Following } from './following';
import type { Trigger } from './points';

/** `LABEL`, `LINE`, `FILE:LINE`, `+LINES`, `*ADDRESS` or `0xADDRESS`; with nothing, where the program is. */
export function resolveLocation(text: string, scope: Scope): number {
  if (text === '') return scope.userPc;
  const [, file, sign, digits] = /^(?:(.+):)?([+-]?)(\d+)$/.exec(text) ?? [];
  if (digits !== undefined) return addressOfLine(scope, file, sign, Number(digits));
  const address = evaluate(text.replace(/^\*|^[^:]+:/, ''), scope, true) >>> 0;
  if (address % INSTRUCTION_SIZE !== 0)
    refuse(`No instruction begins at ${hex(address)}: it is not a multiple of 4.`);
  const isCode =
    address >= KERNEL_BASE
      ? scope.lineAt(address)
      : (areaAt(scope.task, address)?.prot ?? 0) & Prot.PROT_EXEC;
  const isData = scope.task.symbols?.named(text)?.section?.executable === false;
  if (!isCode || isData)
    refuse(`There is no code at ${scope.named(address)}. To stop when data changes, use "watch".`);
  return address;
}

/** A bare line is in the file where the program is, unless that is the library's. */
function addressOfLine(scope: Scope, named: string | undefined, sign: string, number: number): number {
  const here = scope.lineAt(scope.userPc);
  const isOwn = here && !/^programs\/(lib|startup)\//.test(here.file);
  const file = named ?? (isOwn || sign ? here?.file : undefined);
  const line = sign ? (here?.line ?? 0) + Number(sign + number) : number;
  const info = scope.task.symbols?.info;
  const address = line > 0 ? info?.addressOfLine(file, line) : undefined;
  if (address !== undefined) return address;
  if (info?.addressOfLine(undefined, 1) === undefined)
    refuse(`${scope.task.name} has no table of lines. Give a label or an *ADDRESS.`);
  if (info.addressOfLine(file, 1) === undefined)
    refuse(`No source file named ${file} in ${scope.task.name}.`);
  return refuse(`No code at or after line ${line}${file ? ` of ${file}` : ''}.`);
}

export function breakpointAt(address: number, scope: Scope, following: Following): Trigger {
  const program = address >= KERNEL_BASE ? undefined : scope.task.program;
  const what = scope.located(address);
  return {
    kind: 'breakpoint',
    what,
    place: { address, program },
    sieve: () => ({ addresses: [address] }),
    detector: (start) => (moment) => {
      const { pc, task } = moment.cpu;
      const isHere = pc === address && (program ?? task.program) === task.program;
      if (!isHere || !following.includes(moment) || !(moment === start || hasArrived(moment)))
        return undefined;
      return { scope: new Scope(moment), detail: `, ${what}` };
    },
  };
}
