/** From the bytes that a spreadsheet saved to a table: the encoding, the separator, and the row of headings. */
import { isUtf8 } from 'node:buffer';
import { CsvError, parse } from 'csv-parse/sync';
import { decodeBytes, withoutPadding } from '../../../asm/syntax/encodings';
import { ExerciseError } from '../errors';
import { columnsOf } from './headings';

export interface Row {
  /** Counted from 1, as a spreadsheet does. */
  readonly number: number;
  readonly cells: readonly string[];
}

export interface Sheet {
  readonly separator: string;
  readonly isUnicode: boolean;
  /** The file has a column for each job, so its columns are the rows here. */
  readonly isSideways: boolean;
  readonly headings: Row;
  /** Those below the headings, without empty ones, comments, rules and rows of units. */
  readonly rows: readonly Row[];
}

/** The last two are for tables typed by hand, with columns lined up by spaces. */
const SEPARATORS = [',', ';', '\t', '|', '  ', ' '];
const HEADINGS_WITHIN = 100;

const NOT_TEXT: readonly (readonly [magic: RegExp, what: string])[] = [
  [/^PK\p{Cc}{2}/u, 'an .xlsx or .ods workbook'],
  [/^ÐÏ.à/, 'an .xls workbook'],
  [/^%PDF-/, 'a PDF document'],
  [/\0/, 'not a text file'],
];

export function readSheet(bytes: Uint8Array): Sheet {
  const text = withoutPadding(decodeBytes(bytes))
    .replace(/[\ufeff\u200b]/g, '')
    .replace(/\r\r?\n|\r/g, '\n');
  const kind = NOT_TEXT.find(([magic]) => magic.test(text))?.[1];
  if (kind) throw new ExerciseError(`this is ${kind}; save the table as CSV`);
  if (text.trim() === '') throw new ExerciseError('the file is empty');

  const best = findHeadings(text);
  if (!best?.score) {
    throw new ExerciseError(
      "no row of headings was found; a workload begins with one such as 'name,arrival,service'",
    );
  }
  const isContent = ({ number, cells }: Row): boolean => {
    const filled = cells.filter((cell) => cell !== '');
    const isComment = filled[0]?.startsWith('#') && (filled.length === 1 || /^#+(\s|$)/.test(filled[0]));
    const isDecoration = filled.every((cell) => /^(:?[-=+]+:?|```|[([]?([mnuµ]?s|min)[)\]]?)$/.test(cell));
    return number > best.row.number && !isComment && !isDecoration && cells.join() !== best.row.cells.join();
  };
  const rows = split(text, best.separator);
  return {
    separator: best.separator,
    isUnicode: isUtf8(bytes) || bytes.includes(0),
    isSideways: best.isSideways,
    headings: best.row,
    rows: (best.isSideways ? turned(rows) : rows).filter(isContent),
  };
}

interface Guess {
  readonly separator: string;
  readonly isSideways: boolean;
  readonly row: Row;
  readonly score: number;
}

/** Headings are looked for down the side only if none along the top plainly names the CPU time. */
function findHeadings(text: string): Guess | undefined {
  const tables = SEPARATORS.filter((separator, index) => index === 0 || text.includes(separator)).map(
    (separator) => ({ separator, rows: split(text, separator, HEADINGS_WITHIN) }),
  );
  const guesses = (isSideways: boolean): Guess[] =>
    tables
      .flatMap(({ separator, rows }) =>
        (isSideways ? turned(rows) : rows).map((row) => ({
          separator,
          isSideways,
          row,
          score: scoreOf(row),
        })),
      )
      .sort((a, b) => b.score - a.score);
  const isPlain = ({ row, score }: Guess): boolean =>
    score > 0 && namesWork(row.cells.filter((cell) => cell.length > 1));
  const [top] = guesses(false);
  return top && isPlain(top) ? top : (guesses(true).find(isPlain) ?? top);
}

function turned(rows: readonly Row[]): Row[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  return Array.from({ length: width }, (_, index) => ({
    number: index + 1,
    cells: rows.map(({ cells }) => cells[index] ?? ''),
  }));
}

function namesWork(headings: readonly string[]): boolean {
  return columnsOf(headings).some((column) => column === 'service' || column === 'bursts');
}

/** The row with the most known headings wins, and then the one with the least else in it. */
function scoreOf({ cells }: Row): number {
  // A job may well be called C or P.
  if (cells.some((cell) => /^[\d.,]+$/.test(cell))) return 0;
  const columns = columnsOf(cells);
  const known = new Set(columns.filter((column) => column !== undefined));
  const hasWork = namesWork(cells);
  const unknown = cells.filter((cell, index) => cell !== '' && !columns[index]).length;
  return known.size === 0 || (known.size === 1 && !hasWork)
    ? 0
    : known.size + (hasWork ? 1 : 0) - unknown / (cells.length + 1);
}

/** While the separator is only a guess, `limit` rows are read, and what cannot be read is passed over. */
function split(text: string, separator: string, limit?: number): Row[] {
  const isSpaces = separator.startsWith(' ');
  const source = isSpaces
    ? text.replace(/^ +/gm, '').replace(separator === ' ' ? /[ \t]+/g : / {2,}|\t+/g, '\t')
    : text;
  try {
    const records: string[][] = parse(source.replace(/(^|[,;]) +"/gm, '$1"'), {
      delimiter: isSpaces ? '\t' : separator,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_records_with_error: limit !== undefined,
      to: limit,
    });
    return records.map((cells, index) => ({ number: index + 1, cells: cells.map((cell) => cell.trim()) }));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new ExerciseError(
      `row ${Number(error.records) + 1}, column ${Number(error.index) + 1}: a quotation mark is never closed`,
    );
  }
}
