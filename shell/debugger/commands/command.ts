/** What a debugger command is, and the reading of the arguments that several of them take. */
import { findTask, type TaskRecord } from '../../replay/moment';
import type { Work } from '../../replay/timeline';
import type { Debugger } from '../debugger';
import { refuse } from '../errors';
import { evaluate } from '../expressions/parser';

export interface DebugCommand {
  /** The full name, and then its short forms. */
  readonly names: readonly string[];
  /** What follows the name. Without it, the command takes nothing. */
  readonly takes?: string;
  readonly summary: string;
  /** More lines, for `help NAME`. */
  readonly details?: string;
  /** What Enter does after it: the same again, or the same without its arguments. */
  readonly repeats?: 'whole' | 'bare';
  /** The words that may follow the name, for completion. */
  readonly choices?: readonly string[];
  readonly run:
    | ((session: Debugger, argument: string) => Work)
    | ((session: Debugger, argument: string) => void);
}

export function parseCount(text: string, session: Debugger): number {
  if (text === '') return 1;
  const count = /^[-\d$(]/.test(text) ? evaluate(text, session.focus) : -1;
  return count >= 0 ? count : refuse(`Give a count, such as 10, not "${text}".`);
}

export function parseTask(text: string, session: Debugger): TaskRecord {
  if (!/^\d+$/.test(text)) refuse(`Give a pid, not "${text}". "ps" lists them.`);
  return findTask(session.now, Number(text)) ?? refuse(`There is no task ${text} now. "ps" lists them.`);
}

/** The first word, and the rest. */
export function splitWord(text: string): [word: string, rest: string] {
  const [, word, rest] = /^(\S*)\s*(.*)$/s.exec(text) ?? ['', '', ''];
  return [word, rest];
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', e: '\x1b' };

/** Drops surrounding quotes, and reads the escapes of C. */
export function unquoted(text: string): string {
  return text
    .replace(/^(["'])(.*)\1$/s, '$2')
    .replace(/\\(x[\da-f]{2}|[0-7]{1,3}|.)/gi, (_, code: string) => {
      if (/^x./i.test(code)) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
      return /^[0-7]/.test(code) ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code);
    });
}
