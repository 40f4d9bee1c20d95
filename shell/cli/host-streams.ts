/** The machine's terminal, wired to the host's standard input, output and error. */
import { write, writeSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { isatty } from 'node:tty';
import type { OutputStream, Terminal, TerminalPort } from '../../cpu/devices/terminal';
import { NEWLINE } from '../libc/bytes';

const DESCRIPTORS: Readonly<Record<OutputStream, number>> = { stdout: 1, stderr: 2 };
/** Simulated time stands still this long for input, so that piped input arrives at the same cycle on every run. */
const INPUT_PATIENCE_MS = 500;

export type Keyboard = Pick<Terminal, 'type' | 'endInput'>;

export class HostStreams implements TerminalPort {
  /** A program is waiting for input that has not been passed on yet. */
  inputWanted = false;
  /** Whoever was reading the output has gone. */
  outputClosed = false;
  /** Called when `inputWanted` is set. */
  onInputWanted: (() => void) | undefined;
  private isFreshRequest = false;
  private isMidLine = false;
  private pending: Uint8Array[] = [];
  private pendingStream: OutputStream = 'stdout';
  private chunks: AsyncIterator<Uint8Array> | undefined;
  private reading: Promise<void> | undefined;

  write(bytes: Uint8Array, stream: OutputStream): void {
    if (stream !== this.pendingStream) this.flush();
    this.pendingStream = stream;
    this.pending.push(bytes);
    if (stream === 'stdout' && bytes.length > 0) this.isMidLine = bytes.at(-1) !== NEWLINE;
  }

  /** Writes on a line of its own, even if a program has left one unfinished. */
  writeLine(bytes: Uint8Array, stream: OutputStream): void {
    if (this.isMidLine) this.write(Uint8Array.of(NEWLINE), 'stdout');
    this.write(bytes, stream);
  }

  inputRequested(): void {
    if (this.inputWanted) return;
    this.inputWanted = this.isFreshRequest = true;
    this.onInputWanted?.();
  }

  /** Blocks while the reader is behind, so that endless output cannot fill the host's memory. */
  flush(): void {
    const bytes = Buffer.concat(this.pending);
    this.pending = [];
    for (let done = 0; done < bytes.length && !this.outputClosed; ) {
      try {
        done += writeSync(DESCRIPTORS[this.pendingStream], bytes, done);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'EAGAIN')
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
        else this.outputClosed = true;
      }
    }
  }

  /** The same, but if a signal is being caught, it is heard while the reader is behind. */
  async flushListening(): Promise<void> {
    if (this.pending.length === 0 || process.listenerCount('SIGINT') === 0) return this.flush();
    const bytes = Buffer.concat(this.pending.splice(0));
    const written = await new Promise<number>((resolve) => {
      write(DESCRIPTORS[this.pendingStream], bytes, (error, count) => resolve(error ? 0 : count));
    });
    // What is left meets the same error again, where it is dealt with.
    this.pending.unshift(bytes.subarray(written));
    this.flush();
  }

  /** If a program wants input: an idle machine waits for it, and a busy one waits once, briefly. */
  offerInput(keyboard: Keyboard, isIdle: boolean): Promise<unknown> | undefined {
    const { isFreshRequest } = this;
    this.isFreshRequest = false;
    if (!this.inputWanted) return undefined;
    if (isIdle) return this.passInput(keyboard);
    return isFreshRequest
      ? Promise.race([this.passInput(keyboard), setTimeout(isatty(0) ? 0 : INPUT_PATIENCE_MS)])
      : undefined;
  }

  /** Standard input is touched only once a program reads it, and then one piece at a time. */
  private passInput(terminal: Keyboard): Promise<void> {
    this.chunks ??= process.stdin[Symbol.asyncIterator]();
    this.reading ??= this.chunks
      .next()
      .catch((): IteratorResult<Uint8Array> => ({ done: true, value: undefined }))
      .then(({ done, value }) => {
        if (done) terminal.endInput();
        else terminal.type(value);
        this.reading = undefined;
        this.inputWanted = false;
      });
    return this.reading;
  }
}
