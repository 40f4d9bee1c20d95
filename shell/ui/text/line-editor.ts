/** Editing one line with readline's keys, with history and completion. */
import type { Key } from './key';
import { characters, type Line, line, type Text, widthOf, wrap } from './line';
import type { Position } from './screen';

export interface Completion {
  /** Where the word being completed starts. */
  readonly start: number;
  /** Whole words. One that does not end in `/` is followed by a space. */
  readonly candidates: readonly string[];
}

/** Is given the text before the cursor. */
export type Completer = (before: string) => Completion;

export type EditResult =
  | { readonly kind: 'edited' | 'unhandled' }
  | { readonly kind: 'submitted'; readonly text: string }
  /** Tab could add nothing, because the word may go on in any of these ways. */
  | { readonly kind: 'choices'; readonly candidates: readonly string[] };

const HISTORY_LIMIT = 1000;
const WORD_BEFORE = /[\p{L}\p{N}]*[^\p{L}\p{N}]*$/u;
const WORD_AFTER = /^[^\p{L}\p{N}]*[\p{L}\p{N}]*/u;

export class LineEditor {
  private before = '';
  private after = '';
  private killed = '';
  private keysSinceKill = Infinity;
  private readonly history: string[] = [];
  /** How many entries back the line is from; 0 for the new line, which `draft` keeps meanwhile. */
  private depth = 0;
  private draft = '';
  /** What Ctrl-R is looking for. */
  private query: string | undefined;

  constructor(private readonly completer?: Completer) {}

  get text(): string {
    return this.before + this.after;
  }

  /** Empties the line, and returns what it held. */
  take(): string {
    const { text } = this;
    this.before = this.after = '';
    this.depth = 0;
    this.query = undefined;
    return text;
  }

  /** The caller decides which lines are worth recalling. */
  remember(text: string): void {
    if (text.trim() === '' || text === this.history.at(-1)) return;
    this.history.push(text);
    if (this.history.length > HISTORY_LIMIT) this.history.shift();
  }

  /** A paste's line breaks become spaces. Ctrl-D on an empty line is left to the caller. */
  handle(key: Key): EditResult {
    this.keysSinceKill++;
    if (this.search(key)) return { kind: 'edited' };
    if (key.name === 'enter') return { kind: 'submitted', text: this.take() };
    if (key.name === 'tab') return this.complete();
    if (key.name === 'ctrl+d' && this.text === '') return { kind: 'unhandled' };
    if (key.name === 'text' || key.name === 'paste') this.before += key.text.replace(/[^\P{Cc}\t]+/gu, ' ');
    else if (!this.move(key.name) && !this.change(key.name)) return { kind: 'unhandled' };
    return { kind: 'edited' };
  }

  /** The prompt and the line, wrapped, and the cursor's place among those lines. */
  render(prompt: Text, width: number): { lines: Line[]; cursor: Position } {
    const start = this.query === undefined ? prompt : `(search '${this.query}') `;
    const lines = wrap(line(start, this.text), width);
    const upToCursor = wrap(line(start, this.before, ' '), width);
    const row = upToCursor.length - 1;
    if (row === lines.length) lines.push([]);
    return { lines, cursor: { row, column: widthOf(upToCursor[row]) - 1 } };
  }

  private move(name: string): boolean {
    const is = (...names: string[]): boolean => names.includes(name);
    if (is('left', 'ctrl+b')) this.moveBy(-this.previousCharacter.length);
    else if (is('right', 'ctrl+f')) this.moveBy(this.nextCharacter.length);
    else if (is('home', 'ctrl+a')) this.moveBy(-this.before.length);
    else if (is('end', 'ctrl+e')) this.moveBy(this.after.length);
    else if (is('alt+b', 'ctrl+left', 'alt+left')) this.moveBy(-matched(this.before, WORD_BEFORE));
    else if (is('alt+f', 'ctrl+right', 'alt+right')) this.moveBy(matched(this.after, WORD_AFTER));
    else if (is('up')) this.recall(this.depth + 1);
    else if (is('down')) this.recall(this.depth - 1);
    else return false;
    return true;
  }

  private change(name: string): boolean {
    if (name === 'backspace') this.cut(this.previousCharacter.length, 0);
    else if (name === 'delete' || name === 'ctrl+d') this.cut(0, this.nextCharacter.length);
    else if (name === 'ctrl+u') this.kill(this.before.length, 0);
    else if (name === 'ctrl+k') this.kill(0, this.after.length);
    else if (name === 'ctrl+w') this.kill(matched(this.before, /\S*\s*$/), 0);
    else if (name === 'alt+backspace') this.kill(matched(this.before, WORD_BEFORE), 0);
    else if (name === 'alt+d') this.kill(0, matched(this.after, WORD_AFTER));
    else if (name === 'ctrl+y') this.before += this.killed;
    else return false;
    return true;
  }

  private get previousCharacter(): string {
    return characters(this.before).at(-1) ?? '';
  }

  private get nextCharacter(): string {
    return characters(this.after)[0] ?? '';
  }

  private moveBy(offset: number): void {
    this.show(this.text, this.before.length + offset);
  }

  private show(text: string, cursor: number = text.length): void {
    this.before = text.slice(0, cursor);
    this.after = text.slice(cursor);
  }

  private cut(backward: number, forward: number): string {
    const kept = this.before.length - backward;
    const removed = this.before.slice(kept) + this.after.slice(0, forward);
    this.before = this.before.slice(0, kept);
    this.after = this.after.slice(forward);
    return removed;
  }

  /** Cuts, and keeps the text for Ctrl-Y. The pieces from a run of such keys are kept as one. */
  private kill(backward: number, forward: number): void {
    const removed = this.cut(backward, forward);
    if (removed === '') return;
    const earlier = this.keysSinceKill === 1 ? this.killed : '';
    this.killed = backward > 0 ? removed + earlier : earlier + removed;
    this.keysSinceKill = 0;
  }

  private recall(depth: number): void {
    if (depth < 0 || depth > this.history.length) return;
    if (this.depth === 0) this.draft = this.text;
    this.depth = depth;
    this.show(depth === 0 ? this.draft : this.history[this.history.length - depth]);
  }

  /** Returns whether the key belonged to a search. Any other key ends the search, and then does its own work. */
  private search({ name, text }: Key): boolean {
    const { query } = this;
    if (name === 'ctrl+r') this.findOlder(query ?? '', this.depth + 1);
    else if (query !== undefined && name === 'text') this.findOlder(query + text, this.depth);
    else if (query !== undefined && name === 'backspace') this.findOlder(query.slice(0, -1), 1);
    else this.query = undefined;
    return this.query !== undefined;
  }

  private findOlder(query: string, leastDepth: number): void {
    this.query = query;
    const { length } = this.history;
    const index = this.history.findLastIndex(
      (entry, at) => length - at >= leastDepth && entry.includes(query),
    );
    if (query !== '' && index >= 0) this.recall(length - index);
  }

  private complete(): EditResult {
    const { start, candidates } = this.completer?.(this.before) ?? { start: 0, candidates: [] };
    if (candidates.length === 0) return { kind: 'edited' };
    const shared = candidates.reduce(commonPrefix);
    if (candidates.length > 1 && shared.length <= this.before.length - start)
      return { kind: 'choices', candidates };
    const isWhole = candidates.length === 1 && !shared.endsWith('/') && !this.after.startsWith(' ');
    this.before = this.before.slice(0, start) + shared + (isWhole ? ' ' : '');
    return { kind: 'edited' };
  }
}

function matched(text: string, pattern: RegExp): number {
  return pattern.exec(text)?.[0].length ?? 0;
}

function commonPrefix(first: string, second: string): string {
  const [these, those] = [[...first], [...second]];
  const differ = these.findIndex((character, index) => character !== those[index]);
  return differ < 0 ? first : these.slice(0, differ).join('');
}
