/**
 * A running program, and a private mapping, each keep a copy of their file, which their pages are filled from.
 * The copies are the host's memory and not the machine's, so they have a limit of their own.
 */
import { fail } from '../errors';
import type { AddressSpace } from './address-space';

const MOST_BYTES = 256 * 2 ** 20;

export class FileCopies {
  /** Never too low. It is not told of copies that go, and is worked out afresh when it reaches the limit. */
  private estimate = 0;

  constructor(private readonly spaces: ReadonlySet<AddressSpace>) {}

  /** Call it before an address space takes the bytes. */
  admit({ buffer }: Uint8Array): void {
    this.estimate += buffer.byteLength;
    if (this.estimate <= MOST_BYTES) return;
    const buffers = new Set([buffer]);
    for (const { areas, executable } of this.spaces) {
      buffers.add(executable.elf.bytes.buffer);
      for (const { file } of areas.all) if (file) buffers.add(file.buffer);
    }
    this.estimate = [...buffers].reduce((sum, { byteLength }) => sum + byteLength, 0);
    if (this.estimate > MOST_BYTES)
      fail('ENOMEM', 'running programs and mapped files already come to 256 MiB');
  }
}
