import fc from 'fast-check';
import stringWidth from 'string-width';
import { describe, expect, it } from 'vitest';
import { KeyDecoder } from '../../shell/ui/host/key-decoder';
import { box, rule, table } from '../../shell/ui/text/layout';
import { clip, fitted, plainText, styled, widthOf, wrap, wrapWords } from '../../shell/ui/text/line';
import { LineEditor } from '../../shell/ui/text/line-editor';

const texts = fc
  .array(fc.constantFrom('a', ' ', '日', 'e\u0301', '👍', '─', '▇'))
  .map((parts) => parts.join(''));

describe('lines', () => {
  it('are fitted and wrapped by cells, not by characters', () => {
    fc.assert(
      fc.property(texts, fc.integer({ min: 2, max: 12 }), (text, width) => {
        expect(stringWidth(plainText(fitted(text, width)))).toBe(width);
        expect(wrap(text, width).map(plainText).join('')).toBe(text);
        for (const row of [...wrap(text, width), ...wrapWords(text, width)])
          expect(widthOf(row)).toBeLessThanOrEqual(width);
      }),
    );
  });

  it('measure letters, arrows, boxes and blocks as string-width does', () => {
    const characters = Array.from({ length: 0x2700 - 0xb0 }, (_, index) => String.fromCharCode(0xb0 + index));
    expect(characters.filter((character) => widthOf(character) !== stringWidth(character))).toEqual([]);
  });

  it('mark a cut, and hold no control character', () => {
    expect(plainText(clip('abcdef', 4))).toBe('abc…');
    expect(plainText(styled('a\x1b[2Jb\x9b\n'))).toBe('a?[2Jb??');
  });

  it('make rules, boxes and tables', () => {
    expect(plainText(rule(14, 'Top', 'ok'))).toBe('─ Top ─── ok ─');
    expect(box('A', ['hello'], { width: 7, height: 3 }).map(plainText)).toEqual([
      '╭─ A ─╮',
      '│hello│',
      '╰─────╯',
    ]);
    const rows = table([{ title: 'N', align: 'right' }, { title: 'NAME' }], [['100', 'x']]);
    expect(rows.map(plainText)).toEqual(['  N NAME', '100 x']);
  });
});

describe('the key decoder', () => {
  const input =
    'ps\r\x7f\x03\x1c\x1b[A\x1bOP\x1b[15~\x1b[1;2D\x1b[1;5C\x1b[Z\x1bb\x1b[99x\x1b[200~a\r\x1b[Ab\x1b[201~é';
  // biome-ignore format: a list of names
  const names = [
    'text', 'text', 'enter', 'backspace', 'ctrl+c', 'ctrl+\\', 'up', 'f1', 'f5', 'shift+left', 'ctrl+right',
    'shift+tab', 'alt+b', 'unknown', 'paste', 'text',
  ];

  it('finds the same keys wherever the reads are cut', () => {
    for (let cut = 0; cut <= input.length; cut++) {
      const decoder = new KeyDecoder();
      const keys = [...decoder.push(input.slice(0, cut)), ...decoder.push(input.slice(cut))];
      expect(keys.map(({ name }) => name)).toEqual(names);
      expect(keys.at(-2)?.text).toBe('a\n\x1b[Ab');
    }
  });

  it('takes a lone escape for the key only when nothing follows', () => {
    const decoder = new KeyDecoder();
    expect(decoder.push('\x1b')).toEqual([]);
    expect(decoder.settle()).toEqual([{ name: 'escape', text: '\x1b' }]);
  });
});

describe('the line editor', () => {
  function edited(keys: string) {
    const words = ['spin', 'sleep', 'split/'];
    const editor = new LineEditor((before) => ({
      start: 0,
      candidates: words.filter((word) => word.startsWith(before)),
    }));
    for (const entry of ['ps -l', 'kill %1', 'kill %1', 'echo']) editor.remember(entry);
    for (const key of new KeyDecoder().push(keys)) editor.handle(key);
    return editor;
  }

  it.each([
    ['inserts at the cursor', 'ac\x1b[Db', 'abc'],
    ['erases a whole character', 'a👍e\u0301\x7f\x7f', 'a'],
    ['cuts a word and yanks it', 'one two\x17\x01\x19 ', 'two one '],
    ['yanks a run of cuts as one', 'one two three\x17\x17\x19', 'one two three'],
    ['yanks only the last of two separate cuts', 'one\x15two\x15\x19', 'two'],
    ['keeps what was cut when there is nothing to cut', 'one\x15\x0b\x19', 'one'],
    ['cuts to the end from a word back', 'one two\x1bb\x0b', 'one '],
    ['deletes forwards', 'abc\x01\x04\x1b[3~', 'c'],
    ['recalls a repeated line once', '\x1b[A\x1b[A\x1b[A', 'ps -l'],
    ['keeps the draft while recalling', 'draft\x1b[A\x1b[B', 'draft'],
    ['searches backwards', '\x12l\x12', 'ps -l'],
    ['completes one word, with a space', 'sl\t', 'sleep '],
    ['completes a directory, without', 'spl\t', 'split/'],
    ['adds nothing that is in doubt', 'sp\t', 'sp'],
  ])('%s', (_, keys, text) => {
    expect(edited(keys).text).toBe(text);
  });

  it('moves the cursor to the next row when a line fills its own', () => {
    expect(edited('abc').render('$ ', 5).cursor).toEqual({ row: 1, column: 0 });
    expect(edited('日本\x1b[D').render('$ ', 20).cursor).toEqual({ row: 0, column: 4 });
  });
});
