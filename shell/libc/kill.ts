/** The command line that the kill builtin and the kill program share. */
import { SIGRTMAX, Signal } from '../../kernel/abi/signals';
import { Failure, UsageError } from './errors';
import { STATUS_SIGNAL_BASE } from './processes';
import { parseSignal, shortSignalName } from './signals';

export interface KillRequest {
  /** Undefined for `-l`, which lists or translates signals. */
  readonly signal?: number;
  readonly operands: readonly string[];
}

export function requireSignal(text: string): number {
  const signal = parseSignal(text);
  if (signal === undefined) throw new Failure(`${text}: invalid signal specification`);
  return signal;
}

/** Only the first word can name a signal. After it, a negative number is a process group. */
export function parseKill(args: readonly string[]): KillRequest {
  const [first = '', ...rest] = args;
  if (['-l', '-L', '--list', '--table'].includes(first)) return { operands: rest };
  let signal = Signal.SIGTERM;
  let operands = args;
  if (['-s', '-n', '--signal'].includes(first)) {
    if (rest.length === 0) throw new Failure(`${first}: option requires an argument`);
    signal = requireSignal(rest[0]);
    operands = rest.slice(1);
  } else if (/^-./.test(first) && first !== '--') {
    signal =
      parseSignal(first.slice(1)) ??
      requireSignal(first.replace(/^(--signal=|-s(?=[A-Z])|-[sn](?=\d)|-)/, ''));
    operands = rest;
  }
  if (operands[0] === '--') operands = operands.slice(1);
  if (operands.length === 0) throw new UsageError('no process given');
  return { signal, operands };
}

/** A name for a number or an exit status, and a number for a name. */
export function translateSignal(text: string): string {
  if (!/^\d+$/.test(text)) return String(requireSignal(text));
  const signal = Number(text) > STATUS_SIGNAL_BASE ? Number(text) - STATUS_SIGNAL_BASE : Number(text);
  if (signal > SIGRTMAX) throw new Failure(`${text}: invalid signal specification`);
  return signal === 0 ? 'EXIT' : shortSignalName(signal);
}
