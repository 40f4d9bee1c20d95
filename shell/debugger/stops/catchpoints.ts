/** Catchpoints: stopping at an event of the kernel. */

import { Reg } from '../../../cpu/isa/registers';
import { Cause, causeName, isInterrupt } from '../../../cpu/trap';
import { signalName } from '../../../kernel/abi/signals';
import { findSyscall, SYSCALLS } from '../../../kernel/abi/syscalls';
import type { KernelEvent } from '../../../kernel/events';
import { parseSignal } from '../../libc/signals';
import { didYouMean, oneOf, refuse, refuseChoice } from '../errors';
import { Scope } from '../scope';
import { SEQUENCES } from '../sequences';
import { endingText } from '../words/narration';
import { stepText } from '../words/values';
import type { Following } from './following';
import type { Trigger } from './points';

/** Says what was caught, or nothing if the event is not wanted. Without a scope it may say yes too often. */
type Catcher = (event: KernelEvent, scope?: Scope) => string | false;

interface Kind {
  /** Whether it catches the events of processes that are not followed too. */
  readonly isMachineWide?: boolean;
  catcher(names: readonly string[]): Catcher;
}

const SYSCALL_ALIASES: Readonly<Record<string, readonly string[]>> = {
  fork: ['clone'],
  exec: ['execve'],
  exit: ['exit', 'exit_group'],
  wait: ['waitid'],
  open: ['openat'],
  pipe: ['pipe2'],
  mmap: ['mmap2'],
  nanosleep: ['clock_nanosleep'],
};

const TRAP_NAMES = Object.values(Cause)
  .filter((cause) => !isInterrupt(cause))
  .map(causeName);
const INTERRUPT_SOURCES = ['timer', 'terminal', 'disk', 'operator', 'reschedule', 'tlb'];

const KINDS: Readonly<Record<string, Kind>> = {
  // At the ecall itself, so that all of the kernel's work is still to come.
  syscall: {
    catcher: (names) => {
      const numbers = names.flatMap(syscallNumbers);
      return (event, scope) => {
        if (event.kind !== 'trap' || event.cause !== causeName(Cause.USER_ECALL)) return false;
        const number = scope?.x[Reg.a7] ?? 0;
        return (
          (!scope || allows(numbers, number)) && `call to syscall ${findSyscall(number)?.name ?? number}`
        );
      };
    },
  },
  trap: {
    catcher: (names) => {
      const causes = names.flatMap(trapCauses);
      return (event) =>
        event.kind === 'trap' && !event.interrupt && allows(causes, event.cause) && `trap: ${event.cause}`;
    },
  },
  // Any interrupt is caught as the hardware takes it. Its source is known only once the kernel has asked.
  interrupt: {
    isMachineWide: true,
    catcher: (names) => {
      const sources = names.map((name) =>
        oneOf(name === 'clock' ? 'timer' : name, INTERRUPT_SOURCES, 'interrupt'),
      );
      return (event) => {
        const isEntry = event.kind === 'trap' && event.interrupt;
        if (isEntry)
          return (sources.length === 0 || sources.includes(event.cause.split(' ')[0])) && event.cause;
        const isWanted =
          event.kind === 'interrupt' && event.source !== 'timer' && sources.includes(event.source);
        return isWanted && `${event.source} interrupt`;
      };
    },
  },
  signal: {
    catcher: (names) => {
      const signals = names.filter((name) => name !== 'all').map(signalNumber);
      return (event) =>
        event.kind === 'signal-delivered' &&
        allows(signals, event.signal) &&
        `signal ${signalName(event.signal)}`;
    },
  },
  switch: {
    isMachineWide: true,
    catcher: plain((event) => event.kind === 'switch' && `process switch from ${event.from} to ${event.to}`),
  },
  fork: { catcher: plain((event) => event.kind === 'fork' && `forked process ${event.child}`) },
  exec: { catcher: plain((event) => event.kind === 'exec' && `exec'd ${event.path}`) },
  exit: {
    catcher: plain((event) => event.kind === 'exit' && `exit: task ${event.pid} ${endingText(event)}`),
  },
  step: {
    isMachineWide: true,
    catcher: ([path = '', index = '1', ...rest]) => {
      const steps = SEQUENCES.get(oneOf(path, [...SEQUENCES.keys()], 'kernel sequence')) ?? [];
      const wanted = rest.length === 0 ? steps[Number.parseInt(index, 10) - 1] : undefined;
      if (!wanted) refuse(`${path} has steps 1 to ${steps.length}. Give one of those numbers.`);
      return (event) =>
        event.kind === 'step' && event.path === path && event.index === wanted.index && stepText(event);
    },
  },
};

export const CATCHABLE = Object.keys(KINDS);

export function catchpointFor(text: string, following: Following): Trigger {
  const [word = '', ...names] = text.match(/[^\s,]+/g) ?? [];
  const matches = word === '' ? [] : CATCHABLE.filter((name) => name.startsWith(word));
  const name = oneOf(matches.length === 1 ? matches[0] : word, CATCHABLE, 'event');
  const { catcher, isMachineWide } = KINDS[name];
  const catches = catcher(names);
  return {
    kind: 'catchpoint',
    what: [name, ...names].join(' '),
    isMachineWide,
    sieve: () => ({ events: (event) => catches(event) !== false }),
    detector: () => (moment) => {
      for (const event of moment.events) {
        const scope = new Scope(moment);
        const caught = catches(event, scope);
        if (caught && (isMachineWide || following.includesThread(moment, event.pid)))
          return { scope, detail: ` (${caught})` };
      }
      return undefined;
    },
  };
}

export function signalNumber(name: string): number {
  return (
    parseSignal(name) ||
    refuse(`There is no signal "${name}". Give a name such as SIGINT, or a number from 1 to 64.`)
  );
}

function allows<Item>(wanted: readonly Item[], item: Item): boolean {
  return wanted.length === 0 || wanted.includes(item);
}

function plain(catcher: Catcher): Kind['catcher'] {
  return (names) =>
    names.length === 0 ? catcher : refuse(`That event takes no argument, so leave out "${names.join(' ')}".`);
}

function syscallNumbers(word: string): number[] {
  if (/^\d+$/.test(word)) return [Number(word)];
  const name = word.replace(/^SYS_/, '');
  const names = Object.hasOwn(SYSCALL_ALIASES, name) ? SYSCALL_ALIASES[name] : [name];
  const found = SYSCALLS.filter(
    (spec) => names.includes(spec.name.replace(/_?(time)?64$/, '')) || spec.name === name,
  );
  if (found.length > 0) return found.map(({ number }) => number);
  const known = SYSCALLS.map((spec) => spec.name);
  return refuse(`Unknown syscall name "${word}".${didYouMean(name, known)}`);
}

/** A word picks every cause that contains it, so `page` means all three page faults. */
function trapCauses(word: string): string[] {
  const found = TRAP_NAMES.filter((name) => name.includes(word.replace(/[-_]/g, ' ')));
  const asTyped = TRAP_NAMES.map((name) => name.replaceAll(' ', '-'));
  return found.length > 0 ? found : refuseChoice(word, asTyped, 'trap');
}
