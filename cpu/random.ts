/** The machine's only source of chance: a seeded generator, so that every run can be repeated. */

export class SeededRandom {
  constructor(private state: number) {}

  /** 32 bits: a counter with an odd step, put through an integer hash. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  }

  bytes(count: number): Uint8Array {
    const bytes = new Uint8Array(count);
    for (let index = 0; index < count; index++) bytes[index] = this.next();
    return bytes;
  }
}
