/** Mistakes in an exercise, and making a user's own text safe to print. */

/** The message says what is wrong, where, and if it can, what to do. */
export class ExerciseError extends Error {}

/** Control characters, and those that reorder or hide text, become escapes, so that a name cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 256 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16)}`;
  });
}

export function quoted(text: string): string {
  return `'${printable(text.length > 40 ? `${text.slice(0, 40)}...` : text)}'`;
}
