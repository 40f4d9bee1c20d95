import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LINES_KEPT, Scrollback } from '../../shell/ui/console/scrollback';
import { plainText } from '../../shell/ui/text/line';

/** Looks after each piece, so that each is interpreted before the next has come. */
function written(...pieces: (string | Uint8Array)[]) {
  const scrollback = new Scrollback();
  for (const piece of pieces) {
    scrollback.write(Buffer.from(piece));
    scrollback.contents();
  }
  const contents = scrollback.contents();
  return { ...contents, rows: [...contents.finished, contents.current].map(plainText) };
}

describe('the scrollback', () => {
  it.each([
    ['a\tb\nc', ['a       b', 'c']],
    ['10%\r99', ['99%']],
    ['abc\b \b\n', ['ab ', '']],
    ['long line\r\x1b[Kshort', ['short']],
    ['a\x1b[3Cb\x1b[2Gc', ['ac  b']],
    ['a\x1b]0;title\x07b\x1b[?1049lc\x1b(0d\x1bce\x1bP1$q\x1b\\f', ['abcdef']],
  ])('reads %j as a terminal does', (output, rows) => {
    expect(written(output).rows).toEqual(rows);
  });

  it('joins a character or a sequence that comes in pieces', () => {
    const bytes = [...Buffer.from('\x1b[1;31m日\x1b[0m.')].map((byte) => Uint8Array.of(byte));
    expect(written(...bytes).current.filter(({ text }) => text)).toEqual([
      { text: '日', style: { bold: true, color: 'red' } },
      { text: '.', style: {} },
    ]);
  });

  it('lets no control character through, whatever is written', () => {
    const bytes = fc.oneof(
      fc.constantFrom(27, 91, 93, 59, 13, 8, 0xc2, 0x9b),
      fc.integer({ min: 0, max: 255 }),
    );
    fc.assert(
      fc.property(fc.array(fc.array(bytes, { maxLength: 60 })), (pieces) => {
        expect(written(...pieces.map((piece) => Uint8Array.from(piece))).rows.join('')).not.toMatch(
          /\p{Cc}/u,
        );
      }),
    );
  });

  it('keeps the end of a flood', () => {
    const { rows } = written(Array.from({ length: 100_000 }, (_, index) => `${index}\n`).join(''));
    expect(rows).toHaveLength(LINES_KEPT + 1);
    expect([rows[0], rows.at(-2)]).toEqual([String(100_000 - LINES_KEPT), '99999']);
  });

  it('breaks an endless line, and recovers from an endless sequence', () => {
    expect(Math.max(...written('x'.repeat(100_000)).rows.map(({ length }) => length))).toBeLessThan(10_000);
    expect(written('\x1b]0;never ended', '\nnext').rows.at(-1)).toBe('next');
  });
});
