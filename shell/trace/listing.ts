/** A trace as text. */

import { disassembleWord } from '../../asm';
import { hex } from '../../kernel/text';
import { counted } from '../wording';
import type { Lane, Row } from './lane';

const WIDTH = 79;

export function listing(lanes: ReadonlyMap<number, Lane>): string[] {
  const traces = [...lanes]
    .sort(([left], [right]) => left - right)
    .map(([, lane]) => ({ title: lane.title, rows: lane.finish() }))
    .filter(({ rows }) => rows.length > 0);
  return traces.flatMap(({ title, rows }, index) => [
    ...(index > 0 ? [''] : []),
    ...(traces.length > 1 ? [`${title}:`] : []),
    ...tabulate(rows),
  ]);
}

function tabulate(rows: readonly Row[]): string[] {
  const timed = rows.filter((row) => 'cycle' in row);
  const cycleWidth = Math.max('CYCLE'.length, String(timed.at(-1)?.cycle).length);
  const whoWidth = timed.reduce((widest, { who }) => Math.max(widest, who.length), 'WHO'.length);
  const columns = (cycle: number | string, who: string, text: string): string =>
    `${String(cycle).padStart(cycleWidth)}  ${who.padEnd(whoWidth)}  ${text}`;
  const show = (row: Row): string => {
    if (row.kind === 'rule') return `---- ${row.text} `.padEnd(WIDTH, '-').trimEnd();
    if (row.kind === 'fold') return columns('', '', `... ${foldText(row.instructions, row.ticks)}`);
    if (row.kind === 'work') return columns(row.cycle, row.who, row.text);
    const text = disassembleWord(row.word, row.pc, row.symbols?.info).replace(/0x\w+ <(.*)>/, '$1');
    return columns(row.cycle, row.who, `${hex(row.pc).slice(2)}  ${text}`);
  };
  return [columns('CYCLE', 'WHO', 'ADDRESS   INSTRUCTION'), ...rows.map(show)];
}

function foldText(instructions: number, ticks: number): string {
  const parts = [
    ...(instructions > 0 ? [`${instructions} more instructions`] : []),
    ...(ticks > 0 ? [counted(ticks, 'clock interrupt')] : []),
  ];
  return parts.join(', and ');
}
