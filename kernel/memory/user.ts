/**
 * Reading and writing a program's memory on its behalf. No pointer from a program is trusted: each goes
 * through that program's own page table, and a bad one fails the system call with EFAULT.
 *
 * A page may be in swap, or need a frame when none is free. Then a read throws a Delay, and the system call is
 * made again once the page is there; so a call reads all its arguments before it does anything. A write is
 * postponed instead, and the task sleeps for it before any thread of the address space leaves the kernel.
 */
import { PAGE_SIZE } from '../../cpu/bus';
import { Access } from '../../cpu/mmu';
import { attempt, fail } from '../errors';
import { decodeText } from '../text';
import type { AddressSpace } from './address-space';
import { accessOf } from './areas';
import { Delay, delayOf } from './delay';
import { providePage } from './page-in';

const PATH_MAX = 4096;

/** A copy to or from a program's memory. After a Delay it goes on from where it was. */
export interface Copy {
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly access: typeof Access.LOAD | typeof Access.STORE;
  done: number;
}

export class UserMemory {
  /** Oldest first; undefined if there are none. Nothing is read or written until they have been made. */
  postponed: Copy[] | undefined = undefined;

  constructor(protected readonly space: AddressSpace) {}

  read(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    this.proceed({ address, bytes, access: Access.LOAD, done: 0 });
    return bytes;
  }

  /** It never throws a Delay. */
  write(address: number, bytes: Uint8Array): void {
    const copy: Copy = { address, bytes, access: Access.STORE, done: 0 };
    try {
      this.proceed(copy);
    } catch (thrown) {
      if (!(thrown instanceof Delay)) throw thrown;
      if (this.usableLength(address, bytes.length, Access.STORE) < bytes.length) fail('EFAULT');
      this.postponed ??= [];
      this.postponed.push({ ...copy, bytes: Uint8Array.from(bytes) });
    }
  }

  /** Throws a Delay unless the address can be used at once. A lock's word needs this: others must see its change now. */
  touch(address: number, access: Access): void {
    this.makePostponedWrites();
    this.translate(address, access);
  }

  proceed(copy: Copy): void {
    this.makePostponedWrites();
    this.move(copy);
  }

  /** One whose address has been unmapped meanwhile is dropped. */
  makePostponedWrites(): void {
    while (this.postponed) {
      const [copy] = this.postponed;
      attempt(() => this.move(copy));
      this.abandonPostponedWrite();
    }
  }

  abandonPostponedWrite(): void {
    this.postponed?.shift();
    if (this.postponed?.length === 0) this.postponed = undefined;
  }

  /** A debugger's write. It is lost only if even the reserve has no frame for it. */
  poke(address: number, bytes: Uint8Array): void {
    const { manager } = this.space;
    manager.isForOnlooker = true;
    attempt(() => delayOf(() => this.proceed({ address, bytes, access: Access.STORE, done: 0 })));
    manager.isForOnlooker = false;
  }

  /** Signed, as in registers. */
  readWord(address: number): number {
    return this.readWords(address, 1)[0];
  }

  writeWord(address: number, value: number): void {
    this.writeWords(address, [value]);
  }

  readWords(address: number, count: number): number[] {
    const bytes = this.read(address, 4 * count);
    const words = new Array<number>(count).fill(0);
    for (let index = 0; index < bytes.length; index++) words[index >> 2] |= bytes[index] << (8 * (index & 3));
    return words;
  }

  writeWords(address: number, words: ArrayLike<number>): void {
    const bytes = new Uint8Array(4 * words.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = words[index >> 2] >> (8 * (index & 3));
    this.write(address, bytes);
  }

  /** The bytes before the first NUL, or `limit` bytes if none comes sooner. */
  readBytesToNul(address: number, limit: number): Uint8Array {
    this.makePostponedWrites();
    let length = 0;
    while (length < limit) {
      const piece = this.restOfPage(address + length, limit - length);
      const nul = piece.indexOf(0);
      length += nul < 0 ? piece.length : nul;
      if (nul >= 0) break;
    }
    return this.read(address, length);
  }

  readPath(address: number): string {
    const bytes = this.readBytesToNul(address, PATH_MAX);
    return bytes.length < PATH_MAX ? decodeText(bytes) : fail('ENAMETOOLONG');
  }

  /** How much of a range allows an access, from its start. It touches no page. */
  usableLength(address: number, length: number, access: Access): number {
    const start = address >>> 0;
    let end = start;
    while (end < start + length) {
      const area = this.space.areaFor(end);
      if (!area || !(accessOf(area) & access)) break;
      end = area.end;
    }
    return Math.min(length, end - start);
  }

  protected restOfPage(address: number, limit: number): Uint8Array {
    const physical = this.translate(address, Access.LOAD);
    const length = Math.min(limit, PAGE_SIZE - (physical % PAGE_SIZE));
    return this.space.manager.bus.ram.subarray(physical, physical + length);
  }

  /** From within one page. */
  protected load(address: number, into: Uint8Array, start: number, length: number): void {
    this.space.manager.bus.readBlock(this.translate(address, Access.LOAD), into, start, length);
  }

  private move(copy: Copy): void {
    const { address, bytes, access } = copy;
    while (copy.done < bytes.length) {
      const at = (address + copy.done) >>> 0;
      const length = Math.min(bytes.length - copy.done, PAGE_SIZE - (at % PAGE_SIZE));
      if (access === Access.LOAD) this.load(at, bytes, copy.done, length);
      else this.space.manager.bus.writeBlock(this.translate(at, access), partOf(bytes, copy.done, length));
      copy.done += length;
    }
  }

  private translate(signedAddress: number, access: Access): number {
    const address = signedAddress >>> 0;
    const { table } = this.space;
    let frame = table.use(address, access);
    if (frame === undefined) {
      providePage(this.space, address, access);
      frame = table.use(address, access) ?? fail('EFAULT');
    }
    return frame * PAGE_SIZE + (address % PAGE_SIZE);
  }
}

/** Most copies are short and whole, and for a short array `subarray` costs more than all the rest. */
export function partOf(bytes: Uint8Array, start: number, length: number): Uint8Array {
  return length === bytes.length ? bytes : bytes.subarray(start, start + length);
}

const HALF = 2 ** 32;

/** A 64-bit field as two words, low first. */
export function split64(value: number): [low: number, high: number] {
  return [value % HALF, Math.floor(value / HALF)];
}

/** Signed, and exact up to 2^53. */
export function join64(low: number, high: number): number {
  return high * HALF + (low >>> 0);
}
