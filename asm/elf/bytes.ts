/** Little-endian bytes: a growing buffer to write, and a cursor to read. */

export class ByteWriter {
  private buffer = new Uint8Array(64);
  length = 0;

  /** Appends zeros, and returns where they start. */
  skip(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.buffer.length) {
      const larger = new Uint8Array(Math.max(this.length, 2 * this.buffer.length));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    return start;
  }

  bytes(bytes: ArrayLike<number>): this {
    const start = this.skip(bytes.length);
    this.buffer.set(bytes, start);
    return this;
  }

  u8(...values: number[]): this {
    return this.bytes(values);
  }

  u16(...values: number[]): this {
    for (const value of values) this.u8(value, value >>> 8);
    return this;
  }

  u32(...values: number[]): this {
    for (const value of values) this.bytes(wordBytes(value));
    return this;
  }

  /** Text with a final zero. */
  string(text: string): this {
    return this.bytes(new TextEncoder().encode(text)).u8(0);
  }

  padTo(length: number): this {
    this.skip(length - this.length);
    return this;
  }

  /** A view of what was written, valid until the next write. */
  view(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}

export function wordBytes(word: number): number[] {
  return [word & 0xff, (word >>> 8) & 0xff, (word >>> 16) & 0xff, word >>> 24];
}

export function integerBytes(value: bigint, size: number): number[] {
  const bytes: number[] = [];
  for (let rest = value; bytes.length < size; rest >>= 8n) bytes.push(Number(rest & 0xffn));
  return bytes;
}

/** DWARF's variable-length integer: seven bits a byte, with the top bit set in all but the last. */
export function leb128(value: bigint, signed: boolean, leastSize = 1): number[] {
  const bytes: number[] = [];
  for (let rest = signed ? value : BigInt.asUintN(64, value); ; rest >>= 7n) {
    const low = Number(rest & 0x7fn);
    const fits = signed ? rest >= -64n && rest < 64n : rest < 128n;
    if (fits && bytes.length + 1 >= leastSize) return [...bytes, low];
    bytes.push(low | 0x80);
  }
}

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

export function hex(value: number, digits = 1): string {
  return `0x${value.toString(16).padStart(digits, '0')}`;
}

/** Every read throws a RangeError past the end. */
export class ByteReader {
  constructor(
    private readonly data: Uint8Array,
    public position = 0,
  ) {}

  get done(): boolean {
    return this.position >= this.data.length;
  }

  bytes(count: number): Uint8Array {
    if (count < 0 || this.position + count > this.data.length) throw new RangeError('read past the end');
    this.position += count;
    return this.data.subarray(this.position - count, this.position);
  }

  u8(): number {
    if (this.done) throw new RangeError('read past the end');
    return this.data[this.position++];
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  u32(): number {
    return this.u16() + this.u16() * 0x10000;
  }

  leb128(signed = false): number {
    let value = 0n;
    for (let bits = 7; bits <= 70; bits += 7) {
      const byte = this.u8();
      value |= BigInt(byte & 0x7f) << BigInt(bits - 7);
      if (byte < 0x80) return Number(signed ? BigInt.asIntN(bits, value) : value);
    }
    throw new RangeError('number too long');
  }

  /** Text up to a zero. */
  string(): string {
    const text = this.bytes(this.data.indexOf(0, this.position) - this.position);
    this.position++;
    return new TextDecoder().decode(text);
  }
}
