/** From what a terminal sends to keys. One read may hold many keys, or only a part of one. */
import type { Key } from '../text/key';

const ESCAPE = '\x1b';
const PASTE_START = `${ESCAPE}[200~`;
const PASTE_END = `${ESCAPE}[201~`;
/** These two are matched against what follows the escape. The second `[` is the Linux console's. */
const SEQUENCE = /^(?:\[\[?|O)([0-?]*)[ -/]*([@-~])/;
const UNFINISHED = /^(?:(?:\[\[?|O)[0-?]*[ -/]*)?$/;

// biome-ignore format: a table
const SEQUENCE_NAMES: Readonly<Record<string, string>> = {
  A: 'up', B: 'down', C: 'right', D: 'left', H: 'home', F: 'end', M: 'enter', Z: 'shift+tab',
  P: 'f1', Q: 'f2', R: 'f3', S: 'f4',
  1: 'home', 3: 'delete', 4: 'end', 5: 'pageup', 6: 'pagedown', 7: 'home', 8: 'end',
  11: 'f1', 12: 'f2', 13: 'f3', 14: 'f4', 15: 'f5', 17: 'f6', 18: 'f7', 19: 'f8',
  20: 'f9', 21: 'f10', 23: 'f11', 24: 'f12',
};

const CONTROL_NAMES: Readonly<Record<string, string>> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  [ESCAPE]: 'escape',
};

export class KeyDecoder {
  private pending = '';

  /** Whether the input so far ends in what may be the Escape key, or the start of a sequence. */
  get isUndecided(): boolean {
    return this.pending !== '' && !this.pending.startsWith(PASTE_START);
  }

  push(text: string): Key[] {
    this.pending += text;
    const keys: Key[] = [];
    for (let key = this.next(); key; key = this.next()) keys.push(key);
    return keys;
  }

  /** Call this when nothing has followed an undecided start for a while. */
  settle(): Key[] {
    if (!this.isUndecided) return [];
    const text = this.take(this.pending.length);
    return [{ name: text === ESCAPE ? 'escape' : 'unknown', text }];
  }

  private next(): Key | undefined {
    const { pending } = this;
    if (pending === '') return undefined;
    if (pending.startsWith(PASTE_START)) return this.paste();
    if (!pending.startsWith(ESCAPE)) {
      const [character] = pending;
      return { name: controlName(character) ?? 'text', text: this.take(character.length) };
    }
    const rest = pending.slice(1);
    if (UNFINISHED.test(rest)) return undefined;
    const match = SEQUENCE.exec(rest);
    if (match) return { name: sequenceName(match), text: this.take(1 + match[0].length) };
    const [character] = rest;
    if (character === ESCAPE) return { name: 'escape', text: this.take(1) };
    return { name: `alt+${controlName(character) ?? character}`, text: this.take(1 + character.length) };
  }

  private paste(): Key | undefined {
    const end = this.pending.indexOf(PASTE_END);
    if (end < 0) return undefined;
    const text = this.take(end + PASTE_END.length).slice(PASTE_START.length, end);
    return { name: 'paste', text: text.replace(/\r\n?/g, '\n') };
  }

  private take(length: number): string {
    const text = this.pending.slice(0, length);
    this.pending = this.pending.slice(length);
    return text;
  }
}

function controlName(character: string): string | undefined {
  if (character in CONTROL_NAMES) return CONTROL_NAMES[character];
  return character < ' '
    ? `ctrl+${String.fromCharCode(character.charCodeAt(0) ^ 0x40).toLowerCase()}`
    : undefined;
}

function sequenceName([whole, parameters, final]: RegExpExecArray): string {
  if (whole.startsWith('[[')) return `f${'ABCDE'.indexOf(final) + 1}`;
  const [number, modifiers = '1'] = parameters.split(';');
  const name = SEQUENCE_NAMES[final === '~' ? number : final];
  const held = Number(modifiers) - 1;
  return name
    ? `${held & 4 ? 'ctrl+' : ''}${held & 2 ? 'alt+' : ''}${held & 1 ? 'shift+' : ''}${name}`
    : 'unknown';
}
