/** The debugger's keyboard: a command line, keys that work when it is empty, and a mode of single keys. */
import { REGISTER_NAMES } from '../../../cpu/isa/registers';
import type { Key } from '../../ui/text/key';
import { type Hint, hints } from '../../ui/text/layout';
import { type Line, styled } from '../../ui/text/line';
import { type Completion, LineEditor } from '../../ui/text/line-editor';
import type { Position } from '../../ui/text/screen';
import { theme } from '../../ui/text/theme';
import { COMMANDS } from '../commands/index';
import type { Debugger } from '../debugger';
import { OTHER_REGISTERS } from '../scope';
import { PROMPT, type Scroll } from './scroll';

export interface Entry {
  readonly line: string;
  readonly isShortcut: boolean;
}

/** These work in either mode, when nothing has been typed. */
const SHORTCUTS = new Map([
  ['right', 'step'],
  ['left', 'back'],
  ['shift+right', 'next'],
  ['shift+left', 'reverse-next'],
  ['f1', 'help'],
  ['f5', 'continue'],
  ['f6', 'next'],
  ['f7', 'step'],
  ['f8', 'finish'],
  ['f9', 'break'],
  ['ctrl+d', 'quit'],
]);

const SINGLE_KEYS = new Map([
  ['s', 'step'],
  ['b', 'back'],
  ['n', 'next'],
  ['f', 'finish'],
  ['c', 'continue'],
  ['r', 'reverse-continue'],
  ['w', 'backtrace'],
  ['q', 'quit'],
  ['?', 'help'],
]);

const TYPING_HINTS: readonly Hint[] = [
  ['→', 'step'],
  ['←', 'back'],
  ['F6', 'next'],
  ['F5', 'continue'],
  ['Tab', 'single keys'],
  ['F1', 'help'],
  ['^G', 'quit'],
  ['F8', 'finish'],
  ['F9', 'break here'],
  ['Enter', 'repeat'],
  ['PgUp', 'scroll'],
];

const SINGLE_KEY_HINTS: readonly Hint[] = [
  ['s', 'step'],
  ['b', 'back'],
  ['n', 'next'],
  ['f', 'finish'],
  ['c', 'continue'],
  ['r', 'reverse'],
  ['q', 'quit'],
  ['Tab', 'type'],
  ['w', 'backtrace'],
  [':', 'one command'],
];

export class Prompt {
  private readonly editor = new LineEditor((before) => this.complete(before));
  /** `once` is a command typed from among the single keys. */
  private mode: 'typing' | 'single keys' | 'once' = 'typing';
  private lastKey = '';

  constructor(
    private readonly session: Debugger,
    private readonly scroll: Scroll,
  ) {}

  /** What has been typed and not yet entered. */
  get text(): string {
    return this.editor.text;
  }

  /** Returns the command that the key asks for, if any. */
  handle(key: Key): Entry | undefined {
    const { name, text } = key;
    const isEmpty = this.editor.text === '';
    const isToggle = isEmpty && (name === 'tab' || (this.lastKey === 'ctrl+x' && text === 's'));
    this.lastKey = name;
    const single = this.mode === 'single keys' && name === 'text' ? SINGLE_KEYS.get(text) : undefined;
    const shortcut = name === 'ctrl+g' ? 'quit' : isEmpty ? (SHORTCUTS.get(name) ?? single) : undefined;
    if (isToggle) this.mode = this.mode === 'typing' ? 'single keys' : 'typing';
    else if (shortcut) return this.take(shortcut);
    else if (name === 'pageup' || name === 'pagedown') this.scroll.page(name === 'pageup' ? 1 : -1);
    else if (name === 'ctrl+c' || name === 'escape') this.abandon();
    else if (this.mode === 'single keys' && text === ':') this.mode = 'once';
    else if (this.mode !== 'single keys' || name === 'enter') return this.edit(key);
    return undefined;
  }

  render(width: number, isBusy: boolean): { lines: Line[]; cursor?: Position; footer: Line } {
    const usual = this.mode === 'single keys' ? SINGLE_KEY_HINTS : TYPING_HINTS;
    const footer = hints(isBusy ? [['^C', 'stop']] : usual, width);
    if (this.mode === 'single keys')
      return { lines: [styled('Each key is a command.', theme.faint)], footer };
    return { ...this.editor.render(styled(PROMPT, isBusy ? theme.faint : theme.key), width), footer };
  }

  /** Ctrl-G works in the middle of a line, which is then given up. */
  private take(shortcut: string): Entry {
    this.editor.take();
    return { line: shortcut, isShortcut: true };
  }

  private edit(key: Key): Entry | undefined {
    // The lines of a paste stay separate commands.
    const result = this.editor.handle(
      key.name === 'paste' ? { ...key, text: key.text.trim().replace(/[\r\n]+/g, '; ') } : key,
    );
    if (result.kind === 'choices') this.scroll.hint(result.candidates.join('  '));
    if (result.kind !== 'submitted') return undefined;
    this.editor.remember(result.text);
    if (this.mode === 'once') this.mode = 'single keys';
    return { line: result.text, isShortcut: result.text === '' };
  }

  private abandon(): void {
    this.editor.take();
    this.scroll.fold();
    if (this.mode === 'once') this.mode = 'single keys';
  }

  private complete(before: string): Completion {
    const command = before.slice(before.lastIndexOf(';') + 1).trimStart();
    const [first] = command.split(/[\s/]/);
    const word = (command === first ? first : /[$\w.-]*$/.exec(command)?.[0]) ?? '';
    const choices =
      command === first || first === 'help'
        ? COMMANDS.map(({ names }) => names[0])
        : this.operands(first, word);
    return {
      start: before.length - word.length,
      candidates: [...new Set(choices.filter((choice) => choice.startsWith(word)))],
    };
  }

  private operands(command: string, word: string): readonly string[] {
    if (word.startsWith('$')) return [...REGISTER_NAMES, ...OTHER_REGISTERS].map((name) => `$${name}`);
    const choices = COMMANDS.find(({ names }) => names.includes(command))?.choices ?? [];
    if (choices.some((choice) => choice.startsWith(word))) return choices;
    const symbols = this.session.program.task.symbols?.all ?? [];
    return symbols.filter(({ section }) => section).map(({ name }) => name);
  }
}
