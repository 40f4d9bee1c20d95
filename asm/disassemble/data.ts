/** Bytes that are not code, as the directives that a person would have written for them. */
import { ByteReader, hex } from '../elf/bytes';
import type { Spelling } from './instruction';

export interface Row extends Spelling {
  readonly size: number;
}

const SHORTEST_ZEROS = 8;
const SHORTEST_RUN = 256;
const SHORTEST_TEXT = 3;
const LONGEST_TEXT = 64;
const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\t': '\\t', '"': '\\"', '\\': '\\\\' };

const isText = (byte: number): boolean => (byte >= 0x20 && byte < 0x7f) || byte === 0x0a || byte === 0x09;

function countWhile(bytes: Uint8Array, holds: (byte: number) => boolean): number {
  const stop = bytes.findIndex((byte) => !holds(byte));
  return stop < 0 ? bytes.length : stop;
}

/** A `.fill` if the bytes begin with a long run of one word other than zero. */
export function repeatedRow(bytes: Uint8Array): Row | undefined {
  let size = 4;
  while (size < bytes.length && bytes[size] === bytes[size - 4]) size++;
  const count = Math.floor(size / 4);
  const word = count < SHORTEST_RUN ? 0 : new ByteReader(bytes).u32();
  return word === 0
    ? undefined
    : { name: '.fill', operands: [String(count), '4', hex(word, 8)], size: 4 * count };
}

/** A directive for the first few of some bytes, which lie at `address`. */
export function dataRow(bytes: Uint8Array, address: number): Row {
  const zeros = countWhile(bytes, (byte) => byte === 0);
  if (zeros >= SHORTEST_ZEROS) {
    const size = zeros === bytes.length ? zeros : zeros - ((address + zeros) % 4);
    return { name: '.zero', operands: [String(size)], size };
  }
  const length = countWhile(bytes.subarray(0, LONGEST_TEXT), isText);
  const isWholeString = length > 0 && bytes.length === length + 1 && bytes[length] === 0;
  if (length >= SHORTEST_TEXT || isWholeString) {
    const text = String.fromCharCode(...bytes.subarray(0, length)).replace(
      /[\n\t"\\]/g,
      (found) => ESCAPES[found],
    );
    const terminated = bytes[length] === 0;
    return {
      name: terminated ? '.string' : '.ascii',
      operands: [`"${text}"`],
      size: length + Number(terminated),
    };
  }
  if (address % 4 === 0 && bytes.length >= 4)
    return { name: '.word', operands: [hex(new ByteReader(bytes).u32(), 8)], size: 4 };
  const few = [...bytes.subarray(0, 4 - (address % 4))];
  return { name: '.byte', operands: few.map((byte) => hex(byte, 2)), size: few.length };
}
