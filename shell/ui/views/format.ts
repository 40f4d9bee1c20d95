/** Numbers as the views print them. */
import { CYCLES_PER_MS, CYCLES_PER_SECOND } from '../../../cpu/clock';
import { counted } from '../../wording';

export function duration(cycles: number): string {
  const trimmed = (value: number): number => Number(value.toPrecision(3));
  if (cycles < CYCLES_PER_MS / 10) return counted(Math.round(cycles), 'cycle');
  return cycles < CYCLES_PER_SECOND
    ? `${trimmed(cycles / CYCLES_PER_MS)} ms`
    : `${trimmed(cycles / CYCLES_PER_SECOND)} s`;
}

export function seconds(cycles: number, decimals: number): string {
  return (cycles / CYCLES_PER_SECOND).toFixed(decimals);
}

export function percent(share: number): string {
  return (100 * share).toFixed(1);
}

/** As top's TIME+: minutes, seconds and hundredths. */
export function cpuTimeText(totalSeconds: number): string {
  const hundredths = Math.round(totalSeconds * 100);
  return `${Math.floor(hundredths / 6000)}:${((hundredths % 6000) / 100).toFixed(2).padStart(5, '0')}`;
}

/** As top's PR, from the priority in /proc/PID/stat. */
export function priorityText(priority: number): string {
  return priority < -99 ? 'rt' : String(priority);
}

/** From ps's state letters. */
export function stateCounts(letters: readonly string[]): string {
  const count = (wanted: string): number => letters.filter((letter) => wanted.includes(letter)).length;
  return `${letters.length} total, ${count('R')} running, ${count('SD')} sleeping, ${count('T')} stopped, ${count('Z')} zombie`;
}
