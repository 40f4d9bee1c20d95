/** Shared text: processes that run the same program have one copy of its read-only segments among them. */
import type { MemoryManager } from './manager';
import type { SharedMemory } from './shared';

export class TextCache {
  /** The segments that some process has mapped. */
  private readonly segments = new Map<string, { readonly bytes: Uint8Array; readonly pages: SharedMemory }>();

  constructor(private readonly manager: MemoryManager) {}

  /** A file may have been rewritten since it was last run, so its name alone is not enough. */
  pagesOf(name: string, bytes: Uint8Array): SharedMemory {
    const key = `${bytes.length} ${name}`;
    const known = this.segments.get(key);
    if (known && areEqual(known.bytes, bytes)) return known.pages;
    const pages: SharedMemory = this.manager.createSharedMemory({
      size: bytes.length,
      readAt: (position, length) => bytes.subarray(position, position + length),
      unmapped: () => {
        if (this.segments.get(key)?.pages === pages) this.segments.delete(key);
      },
    });
    this.segments.set(key, { bytes, pages });
    return pages;
  }
}

function areEqual(left: Uint8Array, right: Uint8Array): boolean {
  const isSameView = left.buffer === right.buffer && left.byteOffset === right.byteOffset;
  return isSameView || left.every((byte, index) => byte === right[index]);
}
