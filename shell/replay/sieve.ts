/** Running fast to the next step that may matter, without making a moment of each step on the way. */
import { PAGE_SIZE } from '../../cpu/bus';
import type { KernelEvent } from '../../kernel/events';
import type { Run } from './run';
import type { Strand } from './stacks';

/** Which steps may matter. It must let every such step through, and may let others through too. */
export interface Sieve {
  readonly everyStep?: boolean;
  /** Those that bring pc to one of these. */
  readonly addresses?: readonly number[];
  /** Those that change one of these general registers. */
  readonly registers?: readonly number[];
  /** Those that store to the word at one of these addresses, or at the same place in another page. */
  readonly words?: readonly number[];
  /** Of those in which a task returns from a call or switches stacks, the ones that this likes. */
  readonly returns?: (tid: number, strand: Strand) => boolean;
  readonly events?: (event: KernelEvent) => boolean;
}

export function merged(first: Sieve, second: Sieve): Sieve {
  const both = (key: 'addresses' | 'registers' | 'words'): readonly number[] | undefined =>
    first[key]?.concat(second[key] ?? []) ?? second[key];
  const [one, other] = [first.events, second.events];
  return {
    everyStep: first.everyStep || second.everyStep,
    addresses: both('addresses'),
    registers: both('registers'),
    words: both('words'),
    returns: first.returns ?? second.returns,
    events: one && other ? (event) => one(event) || other(event) : (one ?? other),
  };
}

/** Runs until a step gets through the sieve, or a limit is reached. Returns false if the machine is stuck. */
export function skim(run: Run, sieve: Sieve, untilStep: number, untilCycle: number): boolean {
  const { machine, journal, session } = run;
  const { words = [], returns, events } = sieve;
  let caught = false;
  const pause = (): void => {
    caught = true;
    machine.pause();
  };
  const stopListening = session.kernel.events.subscribe((event) => events?.(event) && pause());
  if (words.length > 0)
    machine.bus.beforeStore = (address, length) => touches(words, address, length) && pause();
  if (returns) journal.onReturn = (tid, strand) => returns(tid, strand) && pause();

  const { step: before, inputRequests } = run;
  const passes = stepFilter(run, sieve);
  let left = untilStep - before;
  const isAtLimit = (): boolean =>
    --left === 0 || machine.active.cycle >= untilCycle || run.inputRequests !== inputRequests;
  if (passes) run.stepUntil(() => passes() || caught || isAtLimit());
  else run.advance(untilCycle, untilStep);

  stopListening();
  machine.bus.beforeStore = journal.onReturn = undefined;
  return run.step > before || !run.isStuck;
}

/** The part of a sieve that has to be asked after every step, if it has one. */
function stepFilter(
  { machine }: Run,
  { addresses = [], registers = [] }: Sieve,
): (() => boolean) | undefined {
  if (addresses.length === 0 && registers.length === 0) return undefined;
  const values = machine.cpus.map(({ x }) => x.slice());
  return () => {
    const { id, pc, x } = machine.active;
    for (const register of registers) if (x[register] !== values[id][register]) return true;
    for (const address of addresses) if (address === pc) return true;
    return false;
  };
}

function touches(words: readonly number[], address: number, length: number): boolean {
  const firstWord = address & ~3;
  for (const word of words)
    if ((((word & ~3) - firstWord) & (PAGE_SIZE - 1)) < length + (address & 3)) return true;
  return false;
}
