/** The panes that show the CPU: its registers, its PSW and its trap registers, with what has changed marked. */
import { REGISTER_NAMES } from '../../../cpu/isa/registers';
import { causeName } from '../../../cpu/trap';
import { hex } from '../../../kernel/text';
import type { Tally } from '../../replay/journal';
import { columns, rule } from '../../ui/text/layout';
import { joined, type Line, line, styled } from '../../ui/text/line';
import { type Style, theme } from '../../ui/text/theme';
import type { Scope } from '../scope';
import {
  bitNumber,
  bitValue,
  modeName,
  PSW_BITS,
  type PswBit,
  TRAP_REGISTERS,
  tallyLines,
} from '../words/state';

/** What is in view, and what was before the last command. */
export interface Change {
  readonly scope: Scope;
  readonly previous: Scope | undefined;
}

const COLUMN_WIDTH = 12;
export const REGISTERS_WIDTH = 3 * COLUMN_WIDTH + 2;

function styleOf({ scope, previous }: Change, name: string): Style {
  const value = scope.register(name);
  if (previous && previous.register(name) !== value) return theme.changed;
  return value === 0 ? theme.faint : theme.plain;
}

function digits(change: Change, name: string): Line {
  return styled(hex(change.scope.register(name) ?? 0).slice(2), styleOf(change, name));
}

/** Grouped by use rather than by number, because that is how a reader looks for one. */
const BY_USE = [
  'pc',
  'ra',
  'sp',
  'gp',
  'tp',
  ...['t', 'a', 's'].flatMap((letter) =>
    REGISTER_NAMES.filter((name) => new RegExp(`^${letter}\\d`).test(name)),
  ),
];
const REGISTER_COLUMNS = [
  [...BY_USE.slice(12, 20), 'pc', 'ra', 'sp'],
  [...BY_USE.slice(5, 12), 'gp', 'tp', 's10', 's11'],
  BY_USE.slice(20, 30),
];

export function registersPane(change: Change, width: number): Line[] {
  const cell = (name: string): Line => {
    const isChanged = styleOf(change, name) === theme.changed && name !== 'pc';
    return line(
      styled(name.padStart(3), isChanged ? theme.warning : theme.plain),
      isChanged ? styled('*', theme.warning) : ' ',
      digits(change, name),
    );
  };
  const parts = REGISTER_COLUMNS.map((names) => ({ lines: names.map(cell), width: COLUMN_WIDTH }));
  return [rule(width, 'Registers', change.scope.cpu ? '' : 'as saved'), ...columns(parts, ' ')];
}

function bitStyle({ scope, previous }: Change, bit: PswBit): Style {
  return previous && bitValue(previous.psw, bit) !== bitValue(scope.psw, bit) ? theme.changed : theme.plain;
}

export function pswPane(change: Change, width: number): Line[] {
  const { psw } = change.scope;
  const row = (bit: PswBit): Line =>
    line(
      styled(`${String(bitNumber(bit)).padStart(3)} `, theme.faint),
      bit.name.padEnd(5),
      styled(`${bitValue(psw, bit)} ${bit.meanings[bitValue(psw, bit)]}`, bitStyle(change, bit)),
    );
  return [rule(width, 'PSW', hex(psw)), ...PSW_BITS.map(row)];
}

export function trapPane(change: Change, width: number): Line[] {
  const { scope } = change;
  const meaning = (name: string): string => {
    const value = scope.register(name) ?? 0;
    return (name === 'scause' ? causeName(value >>> 0) : scope.labelAt(value)) ?? '';
  };
  const row = (name: string): Line => line(` ${name.padEnd(7)}`, digits(change, name), ' ', meaning(name));
  return [rule(width, 'Trap registers'), ...[...TRAP_REGISTERS, 'sip', 'satp'].map(row)];
}

export function switchesPane(tally: Tally, width: number): Line[] {
  const rows = tallyLines(tally).flatMap((text) =>
    text.length < width ? [text] : text.replace(': ', ':\n    ').split('\n'),
  );
  return [rule(width, 'Switches'), ...rows.map((text) => line(' ', text))];
}

/** All three of those in three rows, for a small screen. */
export function statusStrip(change: Change, tally: Tally, width: number): Line[] {
  const { psw, control } = change.scope;
  const bit = (each: PswBit): Line => {
    const word = each.name === 'mode' ? ` ${modeName(psw).toLowerCase()}` : '';
    return styled(`${each.name}=${bitValue(psw, each)}${word}`, bitStyle(change, each));
  };
  const register = (name: string): Line => line(`${name} `, digits(change, name));
  const counts = `switches: ${tally.modeSwitches} mode (${tally.modeCycles} cycles), ${tally.processSwitches} process (${tally.processCycles} cycles)`;
  return [
    rule(width, 'PSW', counts),
    line(' ', digits(change, 'psw'), '  ', joined(PSW_BITS.map(bit), '  ')),
    line(
      ' ',
      joined([register('sepc'), register('stval'), register('scause')], '  '),
      ` ${causeName(control.scause)}`,
    ),
  ];
}
