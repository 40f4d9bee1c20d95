/** Bytes that wait to be read, in the pieces in which they came. */

const SMALL_PIECE = 512;

export class ByteQueue {
  length = 0;
  private pieces: Uint8Array[] = [];

  /** An empty piece counts: to a terminal it means the end of the file. */
  get hasPieces(): boolean {
    return this.pieces.length > 0;
  }

  push(bytes: Uint8Array): void {
    this.pieces.push(bytes);
    this.length += bytes.length;
  }

  putBack(bytes: Uint8Array): void {
    if (bytes.length > 0) this.pieces.unshift(bytes);
    this.length += bytes.length;
  }

  /** Like `push`, where pieces mean nothing. Small ones are joined, because each costs the host far more than a byte. */
  append(bytes: Uint8Array): void {
    const last = this.pieces.at(-1);
    if (!last || last.length + bytes.length > SMALL_PIECE) {
      this.push(bytes);
      return;
    }
    const joined = new Uint8Array(last.length + bytes.length);
    joined.set(last);
    joined.set(bytes, last.length);
    this.pieces[this.pieces.length - 1] = joined;
    this.length += bytes.length;
  }

  /** Up to `count` bytes, from the first piece only. */
  takeFromPiece(count: number): Uint8Array {
    const first = this.pieces[0];
    this.length -= Math.min(count, first.length);
    if (first.length <= count) {
      // `shift` would give up the array's storage along with its last item.
      if (this.pieces.length === 1) this.pieces.pop();
      else this.pieces.shift();
      return first;
    }
    this.pieces[0] = first.subarray(count);
    return first.subarray(0, count);
  }

  take(count: number): Uint8Array {
    if (this.pieces.length === 1 && this.length > 0) return this.takeFromPiece(count);
    const bytes = new Uint8Array(Math.min(count, this.length));
    for (let done = 0; done < bytes.length; ) {
      const piece = this.takeFromPiece(bytes.length - done);
      bytes.set(piece, done);
      done += piece.length;
    }
    return bytes;
  }

  clear(): void {
    this.pieces = [];
    this.length = 0;
  }
}
