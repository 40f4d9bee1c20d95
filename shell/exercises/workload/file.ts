/** A workload from a spreadsheet's table. Whatever could be read in two ways is refused, with its row and column. */

import { distance } from 'fastest-levenshtein';
import { ExerciseError, printable, quoted } from '../errors';
import { sum } from '../totals';
import { bareHeading, type Column, columnsOf, KNOWN_HEADINGS, meansInputOutput, unitOf } from './headings';
import { type Cells, readJobs, splitBursts, type Workload } from './job';
import { decimalMarkIn, type Mark, type Notation } from './numbers';
import { type Row, readSheet, type Sheet } from './sheet';

export interface ReadOptions {
  readonly decimal?: Mark;
  /** Told of whatever was left out. */
  readonly warn?: (message: string) => void;
}

const SUMMARY_ROW = /^(totals?|sum|suma|average|mean|media|promedio):?$/i;
const NOTE = /\p{L}(:|\s.+\s)/u;
/** A mean may be shown to one decimal place. */
const ROUNDING = 0.051;

export function readWorkload(bytes: Uint8Array, { decimal, warn = () => {} }: ReadOptions = {}): Workload {
  const sheet = readSheet(bytes);
  const columns = findColumns(sheet, warn);
  const rows = sheet.rows
    .map((row) => cellsOf(row, sheet, columns))
    .filter(({ texts }) => Object.values(texts).some((text) => text !== ''));
  dropFooter(rows, warn);
  // Western languages seldom have three accented letters in a row, but other scripts misread as theirs do.
  const garbled = rows.find(({ texts }) => /\P{ASCII}{3}|Ã\P{ASCII}/u.test(texts.name ?? ''));
  if (garbled && !sheet.isUnicode)
    warn(
      `${garbled.placeOf('name')}: the file is read as Windows-1252; if the names look wrong, save it as UTF-8`,
    );
  if (rows.length === 0)
    throw new ExerciseError(`there are no jobs below the headings in row ${sheet.headings.number}`);
  return readJobs(rows, notationOf(rows, sheet.separator, decimal));
}

/** Totals and notes below the table. */
function dropFooter(rows: Cells[], warn: (message: string) => void): void {
  while (rows.length > 1) {
    const { texts, placeOf } = rows[rows.length - 1];
    const filled = (Object.keys(texts) as Column[]).filter((column) => texts[column]);
    const isNote = filled.length === 1 && NOTE.test(texts[filled[0]] ?? '');
    if (!isNote && !endsWithSummary(rows)) return;
    const column = isNote ? filled[0] : 'name';
    warn(`${placeOf(column)}: ${quoted(texts[column] ?? '')} is not taken for a job`);
    rows.pop();
  }
}

/** A job may be called Media too, so a row that has a CPU time must have the others' total or mean. */
function endsWithSummary(rows: readonly Cells[]): boolean {
  const isCalledSummary = ({ texts }: Cells): boolean => SUMMARY_ROW.test(texts.name ?? '');
  const last = rows[rows.length - 1];
  if (!isCalledSummary(last)) return false;
  const timeOf = ({ texts }: Cells): number =>
    Number((texts.service || texts.bursts)?.replace(',', '.') || Number.NaN);
  const times = rows.filter((row) => !isCalledSummary(row)).map(timeOf);
  const differs = (figure: number): boolean => Math.abs(figure - timeOf(last)) > ROUNDING;
  return !(differs(sum(times)) && differs(sum(times) / times.length));
}

function place({ isSideways }: Sheet, { number }: Row, index: number, heading = ''): string {
  const [row, column] = isSideways ? [index + 1, number] : [number, index + 1];
  return `row ${row}, column ${column}${heading && ` (${printable(heading.replace(/\s+/g, ' ').slice(0, 40))})`}`;
}

function findColumns(sheet: Sheet, warn: (message: string) => void): Map<Column, number> {
  const { headings, rows } = sheet;
  const { cells } = headings;
  const columns = new Map<Column, number>();
  const fail = (index: number, problem: string): never => {
    throw new ExerciseError(`${place(sheet, headings, index)}: ${problem}`);
  };
  const unknown: number[] = [];
  for (const [index, column] of columnsOf(cells).entries()) {
    const heading = cells[index];
    const twin = column && columns.get(column);
    if (meansInputOutput(heading))
      fail(index, `${quoted(heading)}: put CPU and I/O times in one column, 'bursts', as in '2 3 1'`);
    if (!column) unknown.push(index);
    else if (twin === undefined) columns.set(column, index);
    // A table may number its jobs as well as name them.
    else if (column === 'name' && /id$/.test(bareHeading(heading)) !== /id$/.test(bareHeading(cells[twin])))
      columns.set(column, /id$/.test(bareHeading(heading)) ? twin : index);
    else
      fail(
        index,
        `${quoted(heading)} and ${quoted(cells[twin])}, in column ${twin + 1}, both mean ${column}`,
      );
  }
  for (const index of unknown) {
    const values = rows.map((row) => row.cells[index] ?? '');
    if (values.every((value) => value === '')) continue;
    const isNumeric = values.every((value) => /^[-+\d.,\s]*$/.test(value));
    const meant = isNumeric ? nearestColumn(cells[index]) : undefined;
    if (meant && !columns.has(meant))
      fail(index, `${quoted(cells[index])} is not a known heading; did you mean '${meant}'?`);
    if (!isNumeric && !columns.has('name') && !values.includes('')) columns.set('name', index);
    else if (cells[index] === '' && index > Math.max(...columns.values())) continue;
    else if (isNumeric && !columns.has('arrival') && !columns.has('period') && /\p{L}/u.test(cells[index]))
      fail(index, `${quoted(cells[index])} is not a known heading, and no column is called 'arrival'`);
    else warn(`${place(sheet, headings, index)}: the column ${quoted(cells[index])} is not used`);
  }
  if (!columns.has('service') && !columns.has('bursts'))
    throw new ExerciseError(
      `row ${headings.number}: no column gives the CPU time; call one 'service' or 'bursts'`,
    );
  const [first, ...others] = [...columns.values()].filter((index) => unitOf(cells[index]));
  const odd = others.find((index) => unitOf(cells[index]) !== unitOf(cells[first]));
  if (odd !== undefined)
    fail(odd, `${quoted(cells[odd])} and ${quoted(cells[first])} are in different units`);
  return columns;
}

function nearestColumn(heading: string): Column | undefined {
  const bare = bareHeading(heading);
  return [...KNOWN_HEADINGS].find(
    ([known]) => known.length > 4 && distance(known, bare) <= (known.length > 6 ? 2 : 1),
  )?.[1];
}

function cellsOf(row: Row, sheet: Sheet, columns: ReadonlyMap<Column, number>): Cells {
  const { headings, separator } = sheet;
  const width = headings.cells.map((cell) => cell !== '').lastIndexOf(true) + 1;
  const named = columns.get('name');
  const extra = row.cells.findIndex((cell, index) => index >= width && cell !== '' && index !== named);
  if (extra >= 0) {
    const advice =
      separator === ','
        ? '; a number with a decimal comma needs quotation marks, or semicolons between cells'
        : '';
    throw new ExerciseError(
      `${place(sheet, row, extra)}: ${quoted(row.cells[extra])} has no heading${advice}`,
    );
  }
  return {
    texts: Object.fromEntries([...columns].map(([column, index]) => [column, row.cells[index] ?? ''])),
    placeOf: (column) => {
      const index = columns.get(column) ?? 0;
      return place(sheet, row, index, headings.cells[index]);
    },
  };
}

/** The other numbers in a file show which mark is decimal. Failing that, its separator does. */
export function notationOf(rows: readonly Cells[], separator: string, decimal: Mark | undefined): Notation {
  if (decimal) return { '.': 'thousands', ',': 'thousands', [decimal]: 'decimal' };
  const numbers = rows.flatMap(({ texts: { name, affinity, ...rest } }) =>
    Object.values(rest).flatMap(splitBursts),
  );
  const shown = new Set(numbers.map(decimalMarkIn).filter((mark) => mark !== undefined));
  if (shown.size === 0) shown.add(separator === ';' ? ',' : '.');
  const role = (mark: Mark): Notation[Mark] => (shown.size === 1 && shown.has(mark) ? 'decimal' : 'unknown');
  return { '.': role('.'), ',': role(',') };
}
