/** Small pieces of English that commands, reports and views all need. */
import { closest, distance } from 'fastest-levenshtein';

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** The name that a mistyped word was likeliest meant to be, if one is near enough. */
export function nearestName(word: string, names: readonly string[], mostEdits = 2): string | undefined {
  if (names.length === 0) return undefined;
  const nearest = closest(word, names);
  return distance(word, nearest) <= mostEdits ? nearest : undefined;
}

/** A program chooses its own name, which must not steer the terminal. */
export function withoutControls(name: string): string {
  return name.replace(/\p{Cc}/gu, '?');
}
