/** Commands that only print, or only exit: echo, yes, seq, clear, true and false. */
import { encode } from '../libc/bytes';
import { UsageError } from '../libc/errors';
import { echoText } from '../libc/escapes';
import { CHUNK_SIZE, print } from '../libc/io';
import { refuseExtra } from '../libc/options';
import { defineCommand } from './command';

export const ECHO = defineCommand({
  name: 'echo',
  summary: 'print the arguments',
  synopsis: 'echo [-n] [-e] [ARG...]',
  notes: '  -n  leave out the final newline\n  -e  interpret backslash escapes',
  *run({ operands }) {
    yield* print(echoText(operands));
    return 0;
  },
});

export const YES = defineCommand({
  name: 'yes',
  summary: 'print a line for ever',
  synopsis: 'yes [TEXT...]',
  *run({ operands }) {
    const line = `${operands.length > 0 ? operands.join(' ') : 'y'}\n`;
    const block = encode(line.repeat(Math.max(1, Math.floor(CHUNK_SIZE / line.length))));
    for (;;) yield* print(block);
  },
});

/** A decimal number as a whole number of 10^-decimals, so that steps of 0.1 add up exactly. */
function toScaled(text: string, decimals: number): bigint {
  const [whole, fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(decimals, '0'));
}

function formatScaled(value: bigint, decimals: number, shown: number, width: number): string {
  const sign = value < 0n ? '-' : '';
  const digits = String(value < 0n ? -value : value).padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  const text = digits.slice(0, point) + (shown > 0 ? `.${digits.slice(point, point + shown)}` : '');
  return sign + text.padStart(width - sign.length, '0');
}

export const SEQ = defineCommand({
  name: 'seq',
  summary: 'print a sequence of numbers',
  synopsis: 'seq [OPTION...] [FIRST [STEP]] LAST',
  options: {
    '-s, --separator TEXT': 'separate with this, not with newlines',
    '-w, --equal-width': 'pad with zeros',
  },
  optionsFirst: true,
  normalize(words) {
    // A negative number is no option, so the first number that is not the separator ends the options.
    const first = words.findIndex(
      (word, index) => /^[-+]?[\d.]/.test(word) && !/^(-w*s|--s\w*)$/.test(words[index - 1] ?? ''),
    );
    return first < 0 || words.includes('--') ? words : words.toSpliced(first, 0, '--');
  },
  *run(args) {
    const { operands } = args;
    const invalid = operands.find((text) => !/^[-+]?(\d+\.?\d*|\.\d+)$/.test(text));
    if (invalid !== undefined) throw new UsageError(`invalid floating point argument: '${invalid}'`);
    if (operands.length === 0) throw new UsageError('missing operand');
    refuseExtra(operands.slice(3));
    const texts = [
      operands.length > 1 ? operands[0] : '1',
      operands.length > 2 ? operands[1] : '1',
      ...operands.slice(-1),
    ];
    const places = texts.map((text) => text.split('.')[1]?.length ?? 0);
    const [decimals, shown] = [Math.max(...places), Math.max(places[0], places[1])];
    const [first, step, last] = texts.map((text) => toScaled(text, decimals));
    if (step === 0n) throw new UsageError(`invalid Zero increment value: '${texts[1]}'`);
    const width = args.has('w')
      ? Math.max(...[first, last].map((end) => formatScaled(end, decimals, shown, 0).length))
      : 0;
    const separator = args.value('s') ?? '\n';
    let text = '';
    for (let value = first; step > 0n ? value <= last : value >= last; value += step) {
      if (text.length >= CHUNK_SIZE) {
        yield* print(text);
        text = '';
      }
      text += (value === first ? '' : separator) + formatScaled(value, decimals, shown, width);
    }
    yield* print(text && `${text}\n`);
    return 0;
  },
});

export const CLEAR = defineCommand({
  name: 'clear',
  summary: 'clear the screen',
  synopsis: 'clear',
  *run() {
    yield* print('\x1b[H\x1b[2J\x1b[3J');
    return 0;
  },
});

export const TRUE = defineCommand({ name: 'true', summary: 'succeed', synopsis: 'true', run: () => 0 });
export const FALSE = defineCommand({ name: 'false', summary: 'fail', synopsis: 'false', run: () => 1 });
