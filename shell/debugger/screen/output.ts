/** What the machine's terminal has shown, as plain lines. */
import type { Output } from '../../replay/journal';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are a terminal's escape sequences
const ESCAPE_SEQUENCE = /\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*\x07?|.)/g;

/** The lines from byte number `since` onward, as far as they are still kept. */
export function outputLines({ tail, total }: Output, since: number): string[] {
  if (total <= since) return [];
  const text = new TextDecoder().decode(tail.subarray(Math.max(0, tail.length - (total - since))));
  const lines = text
    .replace(ESCAPE_SEQUENCE, '')
    .replace(/\r?\n$/, '')
    .split(/\r?\n/);
  return lines.map((each) => each.replace(/^.*\r(?=.)|\r$/s, ''));
}
