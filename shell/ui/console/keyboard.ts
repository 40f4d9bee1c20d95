/**
 * The host's end of the machine's keyboard. In canonical mode a line is edited here, so keys echo at once
 * at any speed, and the kernel gets it whole. A finished line is held until a program wants it, so that what
 * is typed ahead or pasted appears after its own prompt. In raw mode keys go straight through.
 */
import { Signal } from '../../../kernel/abi/signals';
import type { Tty } from '../../../kernel/drivers/tty';
import type { HostFolder } from '../../../kernel/files/host-fs';
import { pathOf } from '../../../kernel/files/path';
import { HOME } from '../../../kernel/files/root';
import { has } from '../../../kernel/signals/set';
import type { Task } from '../../../kernel/tasks/task';
import type { Recording } from '../../replay/recording';
import type { Key } from '../text/key';
import { type Line, line, styled, wrapWords } from '../text/line';
import { type Completion, LineEditor } from '../text/line-editor';
import type { Position } from '../text/screen';
import { theme } from '../text/theme';
import type { Watcher } from '../watcher';
import { completeShellWord } from './completion';

const END_OF_FILE = '\x04';
const SIGNAL_KEYS = ['ctrl+c', 'ctrl+z', 'ctrl+\\'];
const HISTORY_KEYS = ['up', 'down', 'ctrl+r'];
const SYNONYMS: Readonly<Record<string, string>> = { 'ctrl+p': 'up', 'ctrl+n': 'down' };
const HELD_SHOWN = 5;
const CHOICES_SHOWN = 100;

export class Keyboard {
  private readonly editor = new LineEditor((before) => this.complete(before));
  private held: string[] = [];
  private choices: readonly string[] = [];

  constructor(
    private readonly recording: Recording<Watcher>,
    private readonly hostFolder: HostFolder,
    private readonly send: (text: string) => void,
  ) {}

  handle(key: Key): void {
    this.choices = [];
    if (!this.tty.readsLines) this.send(this.takeAll() + key.text);
    else if (SIGNAL_KEYS.includes(key.name)) this.signal(key);
    else if (key.name === 'paste') this.paste(key.text);
    else if (key.name === 'ctrl+l') this.recording.remark(({ scrollback }) => scrollback.turnPage());
    else this.edit({ ...key, name: SYNONYMS[key.name] ?? key.name });
    this.release();
  }

  /** Sends the next finished line, if a program is waiting for one. */
  release(): void {
    const { tty } = this;
    if (!tty.readsLines && (this.held.length > 0 || this.editor.text !== '')) this.send(this.takeAll());
    const isWanted = tty.typed.waiters.size > 0 || this.recording.onlooker.inputWanted;
    const text = isWanted && !tty.input.ready.hasPieces ? this.held.shift() : undefined;
    if (text === undefined) return;
    if (this.isForShell && text.endsWith('\n')) this.editor.remember(text.slice(0, -1));
    this.send(text);
  }

  /** The terminal's unfinished line, followed by whatever has been typed and not yet sent. */
  render(prompt: Line, width: number): { lines: Line[]; cursor: Position } {
    if (!this.tty.input.isOn('ECHO')) return new LineEditor().render(prompt, width);
    const waiting = this.held
      .filter((text) => text !== END_OF_FILE)
      .slice(-HELD_SHOWN)
      .map((text) => styled(text.replace(/\p{Cc}$/u, ''), theme.faint));
    const above = waiting.map((text, index) => (index === 0 ? line(prompt, text) : text));
    const { lines, cursor } = this.editor.render(above.length > 0 ? '' : prompt, width);
    return {
      lines: [...above, ...lines, ...this.choiceLines(width)],
      cursor: { row: above.length + cursor.row, column: cursor.column },
    };
  }

  private get tty(): Tty {
    return this.recording.session.kernel.tty;
  }

  /** What is typed while nobody reads is most likely the next command. */
  private get isForShell(): boolean {
    return [...this.tty.typed.waiters].every(isShell) && this.tty.input.isOn('ECHO');
  }

  private takeAll(): string {
    return this.held.splice(0).join('') + this.editor.take();
  }

  /** The kernel echoes the abandoned line before the key. At its own prompt the shell heeds only Ctrl-C. */
  private signal({ name, text }: Key): void {
    const isAtPrompt = (task: Task): boolean => isShell(task) && has(task.signals.blocked, Signal.SIGTSTP);
    if (name !== 'ctrl+c' && [...this.tty.typed.waiters].some(isAtPrompt)) return;
    this.held = [];
    this.send(this.editor.take() + text);
  }

  private paste(text: string): void {
    for (const [index, part] of text.split('\n').entries()) {
      if (index > 0) this.held.push(`${this.editor.take()}\n`);
      this.editor.handle({ name: 'paste', text: part });
    }
  }

  private edit(key: Key): void {
    if (key.name === 'ctrl+d' && (this.editor.text === '' || !this.isForShell)) {
      this.held.push(this.editor.take() + END_OF_FILE);
    } else if (this.isForShell || !HISTORY_KEYS.includes(key.name)) {
      const result = this.editor.handle(
        key.name === 'tab' && !this.isForShell ? { ...key, name: 'text' } : key,
      );
      if (result.kind === 'submitted') this.held.push(`${result.text}\n`);
      else if (result.kind === 'choices') this.choices = result.candidates;
    }
  }

  private complete(before: string): Completion {
    const { kernel, firstPid = 0 } = this.recording.session;
    const [shell = kernel.tasks.find(firstPid)] = this.tty.typed.waiters;
    const workingDirectory = shell?.fileSystemContext ? pathOf(shell.fileSystemContext.directory) : HOME;
    return completeShellWord(before, { kernel, hostFolder: this.hostFolder, workingDirectory });
  }

  private choiceLines(width: number): Line[] {
    if (this.choices.length === 0) return [];
    const names = this.choices.slice(0, CHOICES_SHOWN).map((path) => path.replace(/^.*\/(?=.)/, ''));
    const rest = this.choices.length - names.length;
    return wrapWords(
      styled([...names, ...(rest > 0 ? [`and ${rest} more`] : [])].join(' '), theme.accent),
      width,
    );
  }
}

function isShell({ hosted, name }: Task): boolean {
  return hosted !== undefined && name === 'sh';
}
