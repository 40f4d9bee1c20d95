/**
 * Reading and writing a program's memory on its behalf. No pointer from a program is trusted: each goes
 * through that program's own page table, and a bad one fails the system call with EFAULT.
 */
import { type Bus, PAGE_SIZE } from '../../cpu/bus';
import { Access } from '../../cpu/mmu';
import { fail } from '../errors';
import { decodeText } from '../text';
import type { AddressSpace } from './address-space';
import { accessOf } from './areas';

const PATH_MAX = 4096;

export class UserMemory {
  constructor(
    private readonly space: AddressSpace,
    private readonly bus: Bus,
  ) {}

  read(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length; ) {
      const piece = this.restOfPage(address + done, length - done);
      bytes.set(piece, done);
      done += piece.length;
    }
    return bytes;
  }

  write(address: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) {
      const physical = this.translate(address + done, Access.STORE);
      const piece = bytes.subarray(done, done + PAGE_SIZE - (physical % PAGE_SIZE));
      this.bus.writeBlock(physical, piece);
      done += piece.length;
    }
  }

  /** Signed, as in registers. */
  readWord(address: number): number {
    return this.readWords(address, 1)[0];
  }

  writeWord(address: number, value: number): void {
    this.writeWords(address, [value]);
  }

  readWords(address: number, count: number): number[] {
    const view = new DataView(this.read(address, 4 * count).buffer);
    return Array.from({ length: count }, (_, index) => view.getInt32(4 * index, true));
  }

  writeWords(address: number, words: ArrayLike<number>): void {
    const view = new DataView(new ArrayBuffer(4 * words.length));
    for (let index = 0; index < words.length; index++) view.setInt32(4 * index, words[index], true);
    this.write(address, new Uint8Array(view.buffer));
  }

  /** The bytes before the first NUL, or `limit` bytes if none comes sooner. */
  readBytesToNul(address: number, limit: number): Uint8Array {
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

  private restOfPage(address: number, limit: number): Uint8Array {
    const physical = this.translate(address, Access.LOAD);
    return this.bus.ram.subarray(physical, physical + Math.min(limit, PAGE_SIZE - (physical % PAGE_SIZE)));
  }

  private translate(signedAddress: number, access: Access): number {
    const address = signedAddress >>> 0;
    const { table } = this.space;
    const outcome = table.frameAt(address, access) === undefined && this.space.handleFault(address, access);
    const frame = table.frameAt(address, access) ?? fail(outcome === 'no memory' ? 'ENOMEM' : 'EFAULT');
    return frame * PAGE_SIZE + (address % PAGE_SIZE);
  }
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
