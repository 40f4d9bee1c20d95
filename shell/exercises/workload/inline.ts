/** Jobs on the command line: NAME:ARRIVAL:SERVICE, as in `A:0:3 B:2:2+3+1 C:4:4:priority=1`. */
import { ExerciseError, quoted } from '../errors';
import { notationOf } from './file';
import { type Column, columnOf } from './headings';
import { type Cells, readJobs, type Workload } from './job';
import type { Mark } from './numbers';

const POSITIONS: readonly Column[] = ['name', 'arrival', 'bursts', 'priority'];

/** Commas will do for colons. */
export function looksLikeJob(word: string): boolean {
  return /[:,]\s*([-+.\d]|\p{L}+=)/u.test(word);
}

export function readInline(words: readonly string[], decimal?: Mark): Workload {
  // One word may hold several jobs.
  const jobs = words.flatMap((word) =>
    word.trim().split(/(?<=\d)\s*[;\s]\s*(?=\p{L}[^\s:,=]*[:,])|(?<=:[\d.]+),\s*(?=\p{L}[^\s:,=]*:)/u),
  );
  const rows = jobs.map(cellsOf);
  return readJobs(rows, notationOf(rows, ':', decimal));
}

function cellsOf(job: string, index: number): Cells {
  const place = `job ${index + 1}, ${quoted(job)}`;
  const texts: Partial<Record<Column, string>> = {};
  for (const [position, field] of job.split(job.includes(':') ? ':' : ',').entries()) {
    const [, key, value = field] = (position > 0 && /^(.*?)=(.*)$/s.exec(field)) || [];
    const column = key === undefined ? POSITIONS[position] : columnOf(key);
    if (!column)
      throw new ExerciseError(`${place}: ${quoted(field)} is not understood; write, for example, period=20`);
    if (column in texts) throw new ExerciseError(`${place}: the ${column} is given twice`);
    texts[column] = value.trim();
  }
  if (!texts.bursts && !texts.service)
    throw new ExerciseError(`${place}: a job is NAME:ARRIVAL:SERVICE, such as A:0:3`);
  return { texts, placeOf: (column) => `${place}, ${column === 'bursts' ? 'service' : column}` };
}
