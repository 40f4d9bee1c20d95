/** The buffers that a program names in a read or a write. */
import { chargeFor } from '../bulk-work';
import { fail } from '../errors';
import type { Caller } from '../kernel';
import type { KernelCode } from '../steps';
import { copyWithPaging } from './paging';
import { type Copy, partOf } from './user';

const MOST_VECTORS = 1024;

export interface Span {
  readonly address: number;
  readonly length: number;
}

/** An array of struct iovec. */
export function readVectors({ kernel, task }: Caller, address: number, count: number): Span[] {
  if (count >>> 0 > MOST_VECTORS) fail('EINVAL');
  const words = task.memory.user.readWords(address, 2 * count);
  chargeFor(kernel, count, 'entries');
  return Array.from({ length: count }, (_, index) => ({
    address: words[2 * index],
    length: words[2 * index + 1] < 0 ? fail('EINVAL') : words[2 * index + 1],
  }));
}

/** Spans as one run of bytes, cut off at the first byte that the program may not use. */
export class Buffers {
  readonly length: number = 0;

  constructor(
    private readonly caller: Caller,
    private readonly spans: readonly Span[],
    private readonly access: Copy['access'],
  ) {
    for (const { address, length } of spans) {
      const usable = length < 0 ? 0 : caller.task.memory.user.usableLength(address, length, access);
      this.length += usable;
      if (usable === length) continue;
      if (this.length === 0) fail('EFAULT');
      break;
    }
  }

  /** Between `bytes` and the buffers from `offset` on. It sleeps for each page that is absent, and goes on from there. */
  copy(offset: number, bytes: Uint8Array): KernelCode {
    const { caller, spans, access } = this;
    if (spans.length !== 1) return this.copyEach(offset, bytes);
    return copyWithPaging(caller, { address: spans[0].address + offset, bytes, access, done: 0 });
  }

  private *copyEach(offset: number, bytes: Uint8Array): KernelCode {
    const { caller, spans, access } = this;
    let start = 0;
    for (const { address, length } of spans) {
      const [from, to] = [Math.max(offset, start), Math.min(offset + bytes.length, start + length)];
      if (from < to) {
        const part = partOf(bytes, from - offset, to - from);
        yield* copyWithPaging(caller, { address: address + from - start, bytes: part, access, done: 0 });
      }
      start += length;
    }
  }
}
