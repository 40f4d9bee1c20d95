/** The listing: each source line beside its address and bytes, with what macros and pseudo-instructions became. */
import { disassembleWord } from './disassemble/instruction';
import { ByteReader } from './elf/bytes';
import { type DebugInfo, debugInfoOf } from './elf/debug-info';
import type { Image } from './elf/format';
import { FORMS } from './instructions/forms';
import { addressOf } from './object/section';
import type { ListedStatement } from './run';
import { spell } from './syntax/lexer';
import { isLabel, keywordOf, type Statement } from './syntax/statements';

const BYTES_PER_ROW = 4;
const DATA_ROWS = 4;

interface Row {
  readonly address?: number;
  readonly bytes?: string;
  readonly text?: string;
}

export function writeListing(
  listed: readonly ListedStatement[],
  sources: ReadonlyMap<string, string>,
  image: Image,
): string {
  const debugInfo = debugInfoOf(image);
  const byFile = new Map([...sources.keys()].map((path) => [path, new Map<number, Row[]>()]));
  for (const entry of listed) {
    const { text, line } = writtenStatement(entry.statement);
    const rows = rowsOf(entry, image, debugInfo);
    const byLine = byFile.get(text.path);
    if (!byLine?.get(line)?.push(...rows)) byLine?.set(line, rows);
  }
  return [...byFile].map(([path, byLine]) => listFile(path, sources.get(path) ?? '', byLine)).join('\n');
}

/** The statement of the file that an expansion is listed under. */
function writtenStatement(statement: Statement): Statement {
  const { origin } = statement;
  return origin && origin.kind !== 'include' ? writtenStatement(origin.call.statement) : statement;
}

function rowsOf({ statement, start, end }: ListedStatement, image: Image, debugInfo: DebugInfo): Row[] {
  const [address, size] = [addressOf(start), addressOf(end) - addressOf(start)];
  const text = writtenStatement(statement) === statement ? undefined : `> ${spell(statement.tokens)}`;
  if (!start.section.flags.loaded || size === 0)
    return text ? [{ text, address: isLabel(statement) ? address : undefined }] : [];
  const section = image.sections.find(
    (home) => address >= home.address && address < home.address + home.size,
  );
  const bytes = section?.bytes?.subarray(address - section.address, address - section.address + size);
  if (!bytes) return [{ address, text }];
  if (FORMS.has(keywordOf(statement))) return instructionRows(bytes, address, text, debugInfo);
  const rows: Row[] = [];
  for (let at = 0; at < size && rows.length < DATA_ROWS; at += BYTES_PER_ROW) {
    const digits = [...bytes.subarray(at, at + BYTES_PER_ROW)].map((byte) =>
      byte.toString(16).padStart(2, '0'),
    );
    rows.push({ address: address + at, bytes: digits.join(' '), text: at === 0 ? text : undefined });
  }
  return size > DATA_ROWS * BYTES_PER_ROW ? [...rows, { text: `(${size} bytes in all)` }] : rows;
}

function instructionRows(
  bytes: Uint8Array,
  address: number,
  text: string | undefined,
  debugInfo: DebugInfo,
): Row[] {
  const reader = new ByteReader(bytes);
  const rows = Array.from({ length: bytes.length / 4 }, (_, index) => {
    const [word, at] = [reader.u32(), address + 4 * index];
    return {
      address: at,
      bytes: word.toString(16).padStart(8, '0'),
      text: `= ${disassembleWord(word, at, debugInfo)}`,
    };
  });
  if (rows.length === 1) return [{ ...rows[0], text }];
  return text ? [{ text }, ...rows] : rows;
}

function listFile(path: string, source: string, byLine: ReadonlyMap<number, readonly Row[]>): string {
  const format = (number: string, { address, bytes = '' }: Row, text: string): string => {
    const where = address === undefined ? '' : address.toString(16).padStart(8, '0');
    return `${number.padStart(5)}  ${where.padEnd(8)}  ${bytes.padEnd(11)}  ${text}`.trimEnd();
  };
  const lines = source
    .replace(/\n$/, '')
    .split('\n')
    .flatMap((line, index) => {
      const rows = byLine.get(index + 1) ?? [];
      // The first row shares the source's line, unless it has a text of its own.
      const shared = rows.length > 0 && rows[0].text === undefined;
      const below = rows.slice(Number(shared)).map((row) => format('', row, `        ${row.text ?? ''}`));
      return [format(String(index + 1), shared ? rows[0] : {}, line), ...below];
    });
  return `${path}\n${lines.join('\n')}\n`;
}
