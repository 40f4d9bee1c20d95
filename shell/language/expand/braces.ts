/** Brace expansion: `a{b,c}` and `{1..8}`. It comes before every other expansion. */
import { Failure } from '../../libc/errors';
import { bareText, plainText, type Word, type WordPart } from '../syntax/tree';

const MOST_WORDS = 200_000;

function requireFew(count: number): void {
  if (count > MOST_WORDS)
    throw new Failure(`brace expansion gives more than ${MOST_WORDS} words: use for ((...))`);
}

export function expandBraces(word: Word): Word[] {
  if (!word.some((part) => bareText(part)?.includes('{'))) return [word];
  // Each brace and comma becomes a part of its own.
  return expandTokens(
    word.flatMap(
      (part) =>
        bareText(part)
          ?.match(/[{},]|[^{},]+/g)
          ?.map((text) => plainText(text)) ?? part,
    ),
  );
}

function expandTokens(tokens: Word): Word[] {
  for (let open = 0; open < tokens.length; open++) {
    const group = bareText(tokens[open]) === '{' && readGroup(tokens, open);
    if (!group) continue;
    const endings = expandTokens(tokens.slice(group.close + 1));
    requireFew(group.choices.length * endings.length);
    return group.choices.flatMap((choice) =>
      endings.map((ending) => [...tokens.slice(0, open), ...choice, ...ending]),
    );
  }
  return [tokens];
}

/** Gives undefined if the brace at `open` is plain text: unclosed, or holding neither a comma nor a range. */
function readGroup(tokens: Word, open: number): { choices: Word[]; close: number } | undefined {
  const items: WordPart[][] = [[]];
  for (let index = open + 1, depth = 0; index < tokens.length; index++) {
    const text = bareText(tokens[index]);
    if (text === '}' && depth === 0) {
      if (items.length > 1) return { choices: items.flatMap(expandTokens), close: index };
      const range = index === open + 2 ? expandRange(bareText(items[0][0]) ?? '') : undefined;
      return range && { choices: range.map((item) => [plainText(item)]), close: index };
    }
    if (text === '{' || text === '}') depth += text === '{' ? 1 : -1;
    if (text === ',' && depth === 0) items.push([]);
    else items[items.length - 1].push(tokens[index]);
  }
  return undefined;
}

function expandRange(text: string): string[] | undefined {
  if (!/^(-?\d+\.\.-?\d+|[A-Za-z]\.\.[A-Za-z])(\.\.-?\d+)?$/.test(text)) return undefined;
  const [from, to, by = '1'] = text.split('..');
  const isLetters = /[A-Za-z]/.test(from);
  const [first, last] = [from, to].map((end) => (isLetters ? end.charCodeAt(0) : Number(end)));
  const step = (Math.abs(Number(by)) || 1) * (first <= last ? 1 : -1);
  const length = Math.floor((last - first) / step) + 1;
  requireFew(length);
  const width = [from, to].some((end) => /^-?0\d/.test(end)) ? Math.max(from.length, to.length) : 0;
  return Array.from({ length }, (_, index) => {
    const value = first + index * step;
    if (isLetters) return String.fromCharCode(value);
    return value < 0 ? `-${String(-value).padStart(width - 1, '0')}` : String(value).padStart(width, '0');
  });
}
