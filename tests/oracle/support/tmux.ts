/** A real terminal for tests: the built `orrery` inside a tmux server of its own. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';

/** Set ORRERY_BUILD to test a build other than the one in dist/. */
export const ORRERY = resolve(process.env.ORRERY_BUILD ?? 'dist', 'orrery.cjs');
const PATIENCE_MS = 30_000;

export interface TerminalOptions {
  readonly width?: number;
  readonly height?: number;
  readonly args?: string;
  readonly env?: Record<string, string>;
  /** Put in the folder that Orrery starts in. */
  readonly files?: Record<string, string>;
}

export class Terminal {
  private readonly root = mkdtempSync(join(tmpdir(), 'orrery-'));
  readonly socket = join(this.root, 'tmux');
  readonly folder = join(this.root, 'home');

  /** After Orrery ends, the terminal shows its status and whether the line settings are as before. */
  constructor({ width = 80, height = 24, args = '', env = {}, files = {} }: TerminalOptions = {}) {
    mkdirSync(this.folder);
    for (const [name, text] of Object.entries(files))
      writeFileSync(join(this.folder, name), text, { mode: 0o755 });
    const script = `before=$(stty -g); echo before orrery; trap : INT
      sh -c 'echo $$ > ../pid; exec "$0" "$1" ${args}' '${process.execPath}' '${ORRERY}'
      status=$?; [ "$(stty -g)" = "$before" ] && echo "status $status, settings restored"; exec cat`;
    const variables = Object.entries({ NO_COLOR: '', VISUAL: '', ...env }).flatMap(([name, value]) => [
      '-e',
      `${name}=${value}`,
    ]);
    writeFileSync(join(this.root, 'conf'), 'set -g status off\n');
    const size = ['-x', String(width), '-y', String(height)];
    this.tmux(
      '-f',
      join(this.root, 'conf'),
      'new-session',
      '-d',
      ...size,
      '-c',
      this.folder,
      ...variables,
      'sh',
      '-c',
      script,
    );
  }

  /** Orrery's process id. */
  get pid(): number {
    return Number(readFileSync(join(this.root, 'pid'), 'utf8'));
  }

  tmux(...args: string[]): string {
    return execFileSync('tmux', ['-u', '-S', this.socket, ...args], { encoding: 'utf8' });
  }

  screen(): string {
    return this.tmux('capture-pane', '-p');
  }

  /** Keys by tmux's names, such as `C-c` and `Enter`. */
  press(...keys: string[]): void {
    this.tmux('send-keys', ...keys);
  }

  type(text: string): void {
    this.tmux('send-keys', '-l', '--', text);
  }

  /** Types a line and waits for the screen to match. */
  enter(text: string, expected: RegExp): Promise<string> {
    this.type(`${text}\r`);
    return this.waitFor(expected);
  }

  async waitFor(expected: RegExp | ((screen: string) => boolean)): Promise<string> {
    const matches = (screen: string) =>
      expected instanceof RegExp ? expected.test(screen) : expected(screen);
    const deadline = Date.now() + PATIENCE_MS;
    for (;;) {
      const screen = this.screen();
      if (matches(screen)) {
        // tmux may have shown only the top of the frame so far.
        await setTimeout(40);
        const later = this.screen();
        return matches(later) ? later : screen;
      }
      if (Date.now() > deadline) throw new Error(`The screen never matched ${expected}:\n${screen}`);
      await setTimeout(40);
    }
  }

  close(): void {
    this.tmux('kill-server');
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }
}
