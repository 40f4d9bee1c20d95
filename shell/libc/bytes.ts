/**
 * Between bytes and text. Text is UTF-8. A byte that is not part of any character becomes one of the
 * lone surrogates U+DC80 to U+DCFF and turns back on the way out, so filters never damage their input.
 */

const RAW_BYTE_BASE = 0xdc00;
const RAW_BYTE = /([\udc80-\udcff])/u;
const ENCODER = new TextEncoder();
const DECODER = new TextDecoder('utf-8', { ignoreBOM: true });

export const NEWLINE = 10;

/** The text that `encode` turns into exactly this byte. */
export function rawByte(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : RAW_BYTE_BASE + byte);
}

export function encode(text: string): Uint8Array {
  if (!RAW_BYTE.test(text)) return ENCODER.encode(text);
  const pieces = text.split(RAW_BYTE);
  return concatenate(
    pieces.map((piece, index) =>
      index % 2 === 0 ? ENCODER.encode(piece) : Uint8Array.of(piece.charCodeAt(0) - RAW_BYTE_BASE),
    ),
  );
}

export function decode(bytes: Uint8Array): string {
  const whole = DECODER.decode(bytes);
  if (!whole.includes('\ufffd')) return whole;
  let text = '';
  for (let index = 0; index < bytes.length; ) {
    const lead = bytes[index];
    const length = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const character = DECODER.decode(bytes.subarray(index, index + length));
    const isValid = !character.includes('\ufffd');
    text += isValid ? character : rawByte(lead);
    index += isValid ? length : 1;
  }
  return text;
}

/** Decodes up to the first NUL. */
export function decodeTerminated(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return decode(end < 0 ? bytes : bytes.subarray(0, end));
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((total, chunk) => total + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

/** A C structure as rv32 lays it out. Fields are named by their offset in bytes. */
export class Struct {
  readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(size: number) {
    this.bytes = new Uint8Array(size);
    this.view = new DataView(this.bytes.buffer);
  }

  uint16(offset: number): number {
    return this.view.getUint16(offset, true);
  }

  int32(offset: number): number {
    return this.view.getInt32(offset, true);
  }

  int64(offset: number): number {
    return Number(this.view.getBigInt64(offset, true));
  }

  setInt32(offset: number, value: number): this {
    this.view.setInt32(offset, value, true);
    return this;
  }

  setInt64(offset: number, value: number | bigint): this {
    this.view.setBigInt64(offset, BigInt(value), true);
    return this;
  }
}
