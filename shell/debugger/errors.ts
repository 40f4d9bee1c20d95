/** A mistake in a debugger command. The message says what was wrong, and how to repair it. */
import { nearestName } from '../wording';

export class CommandError extends Error {}

export function refuse(message: string): never {
  throw new CommandError(message);
}

export function refuseChoice(word: string, choices: readonly string[], noun: string): never {
  const problem = word ? `There is no ${noun} "${word}".` : `Which ${noun}?`;
  return refuse(`${problem} Choose from: ${choices.join(', ')}.`);
}

export function oneOf(word: string, choices: readonly string[], noun: string): string {
  return choices.includes(word) ? word : refuseChoice(word, choices, noun);
}

/** A sentence to add to a message, or nothing if no name is near. */
export function didYouMean(word: string, names: readonly string[]): string {
  const nearest = nearestName(word, names, Math.min(2, Math.ceil(word.length / 3)));
  return nearest ? ` Did you mean "${nearest}"?` : '';
}
