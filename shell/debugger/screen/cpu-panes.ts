/** The panes that show the CPU: its registers, its PSW and its trap registers, with what has changed marked. */

import { causeName } from '../../../cpu/trap';
import { hex } from '../../../kernel/text';
import type { Tally } from '../../replay/journal';
import { columns, rule } from '../../ui/text/layout';
import { joined, type Line, line, styled } from '../../ui/text/line';
import { type Style, theme } from '../../ui/text/theme';
import type { Scope } from '../scope';
import { bitNumber, bitValue, modeName, PSW_BITS, type PswBit, TRAP_REGISTERS } from '../words/state';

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
const REGISTER_COLUMNS = [
  'pc ra sp a0 a1 a2 a3 a4 a5 a6 a7',
  'gp tp t0 t1 t2 t3 t4 t5 t6 s0 s1',
  's2 s3 s4 s5 s6 s7 s8 s9 s10 s11',
].map((names) => names.split(' '));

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
    return (
      { scause: causeName(value >>> 0), sip: 'pending lines', satp: 'page table' }[name] ??
      scope.labelAt(value) ??
      ''
    );
  };
  const row = (name: string): Line => line(` ${name.padEnd(7)}`, digits(change, name), ' ', meaning(name));
  return [rule(width, 'Trap registers'), ...[...TRAP_REGISTERS, 'sip', 'satp'].map(row)];
}

export function switchesPane(tally: Tally, width: number): Line[] {
  const row = (kind: string, count: number, cycles: number): Line =>
    line(
      ` ${kind.padEnd(8)}${String(count).padEnd(7)} `,
      count > 0 ? `${Math.round(cycles / count)} cycles each` : '',
    );
  const { modeSwitches, modeCycles, processSwitches, processCycles } = tally;
  return [
    rule(width, 'Switches', `${modeCycles + processCycles} cycles`),
    row('mode', modeSwitches, modeCycles),
    row('process', processSwitches, processCycles),
  ];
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
